"""Restoring samples known to be bad. ImpulseDenoise.Core/Auto/Models/KnownMaskModel.cs mirrors `restore`."""

import cv2
import numpy as np
from torch import Tensor

from arrays import Bytes, Flags, Floats, Random, log_uniform
from dense import filters
from damage.aging import compress
from learning.network import Widths
from learning.task import Batch, Forward, Task, tempered, to_tensor

CONTRAST_FLOOR = 0.005


def _defects(rng: Random, height: int, width: int) -> Flags:
    """Clusters, scratches and dead columns."""
    marks = np.zeros((height, width), np.uint8)
    for _ in range(rng.integers(2, 14)):
        x, y, far_x, far_y = (int(v) for v in rng.integers(0, width, 4))
        if rng.random() < 0.75:
            cv2.circle(marks, (x, y), int(log_uniform(rng, 1, 6)), 1, -1)
        elif rng.random() < 0.5:
            cv2.line(marks, (x, y), (far_x, far_y), 1, int(rng.integers(1, 3)))
        else:
            (marks if rng.random() < 0.5 else marks.T)[y] = 1
    return marks[..., None] > 0


class KnownMask(Task):
    name = "grey"
    inputs = 3
    outputs = 1
    validation_densities: tuple[float, ...] = (0.1, 0.5, 0.9)

    def draw_density(self, rng: Random) -> float:
        return rng.uniform(0.02, 0.96 if rng.random() < 0.9 else 0.2)

    def damage(self, rng: Random, clean: Bytes, density: float | None) -> tuple[Bytes, Flags]:
        height, width = clean.shape[:2]
        if density is not None:
            hit = rng.random(clean.shape) < density
        else:
            shape = (height, width, 1) if rng.random() < 0.4 else clean.shape
            if rng.random() < 0.06:
                hit = (rng.random(shape) < log_uniform(rng, 0.005, 0.3)) | _defects(rng, height, width)
            else:
                hit = rng.random(shape) < self.draw_density(rng)
            hit = np.broadcast_to(hit, clean.shape)
        # The module fills the middle of large holes by other means and passes them on as known.
        hit = hit & (filters.out_of_reach(hit.astype(np.float32)) == 0)
        return clean * ~hit, hit

    def describe(self, fill: Floats, hit: Floats) -> tuple[list[Floats], Floats]:
        """The fill's detail, the mask and the log of the contrast; then the contrast itself."""
        detail = self.split(fill - filters.blur(fill, filters.BINOMIAL))
        # Dividing by local contrast lets one set of weights serve faint and strong texture alike.
        energy = np.matmul(np.abs(detail), np.full(self.channels, 1 / self.channels, np.float32))
        contrast = filters.blur(energy, filters.TRIANGLE)[..., None]
        scale = contrast + CONTRAST_FLOOR
        return [detail / scale, self.split(2 * hit - 1), 0.7 * np.log(50 * scale)], contrast

    def restore(self, forward: Forward, batch: Batch) -> Tensor:
        fill = filters.smooth_fill(batch.noisy, batch.hit)
        features, contrast = self.describe(fill, batch.hit)
        return self.tensor(fill) + forward(to_tensor(*features)) * to_tensor(self.split(batch.hit) * contrast)

    def loss(self, forward: Forward, batch: Batch) -> Tensor:
        error = (self.restore(forward, batch) - self.tensor(batch.clean)).square().sum((1, 2, 3))
        return tempered(error / (self.tensor(batch.hit).sum((1, 2, 3)) + 1))


class KnownMaskColour(KnownMask):
    """Starts from a fill that lends detail between channels, and may fall back on the one that does not."""

    name = "colour"
    channels = 3
    inputs = 10
    outputs = 6

    def batch(self, rng: Random, pictures: list[Bytes], density: float | None = None) -> Batch:
        if density is None:
            # Most photographs have been JPEG files, and so have smoother colour than the training pictures.
            pictures = [compress(p, int(rng.integers(75, 100)), (0, 0)) if rng.random() < 0.5 else p for p in pictures]
        return super().batch(rng, pictures, density)

    def restore(self, forward: Forward, batch: Batch) -> Tensor:
        alone = filters.smooth_fill(batch.noisy, batch.hit)
        fill = filters.couple(alone, batch.hit)
        features, contrast = self.describe(fill, batch.hit)
        # Differences between channels are faint beside what they share, so they are tripled.
        features[0] = np.matmul(features[0], (3 * np.eye(3) - 2 / 3).astype(np.float32))
        retreat = self.split(alone - fill)
        output = forward(to_tensor(*features, retreat / (contrast + CONTRAST_FLOOR)))
        correction = output[:, :3] * to_tensor(self.split(batch.hit) * contrast)
        return self.tensor(fill) + correction + output[:, 3:] * to_tensor(retreat)


class LightKnownMask(KnownMask):
    """A narrower network does as well when it need not learn dense noise too."""

    name = "grey-light"
    widths = Widths(32, 64)
    validation_densities = (0.05, 0.1, 0.3, 0.4)

    def draw_density(self, rng: Random) -> float:
        return rng.uniform(0.04, 0.38)


class LightKnownMaskColour(KnownMaskColour, LightKnownMask):
    """Under light noise the coupled fill leaves little to correct, so this one is narrower still."""

    name = "colour-light"
    widths = Widths(16, 32)
    validation_densities = (0.05, 0.15, 0.3, 0.4)
