"""Prints the median seconds that a peer library takes for one job, or nothing if the library is not installed."""

import statistics
import sys
import time
from collections.abc import Callable


def median_blur(side: int, path: str) -> Callable[[], object]:
    import cv2

    image = cv2.imread(path, cv2.IMREAD_UNCHANGED)
    return lambda: cv2.medianBlur(image, side)


def biharmonic(path: str) -> Callable[[], object]:
    from skimage.io import imread
    from skimage.restoration import inpaint_biharmonic

    image = imread(path)
    return lambda: inpaint_biharmonic(image, (image == 0) | (image == 255))


def psnr_and_ssim(path: str, reference_path: str) -> Callable[[], object]:
    from skimage.io import imread
    from skimage.metrics import peak_signal_noise_ratio, structural_similarity

    image, reference = imread(path), imread(reference_path)
    return lambda: (peak_signal_noise_ratio(reference, image),
                    structural_similarity(reference, image, gaussian_weights=True, sigma=1.5,
                                          use_sample_covariance=False))


JOBS: dict[str, Callable[..., Callable[[], object]]] = {
    "median3": lambda path: median_blur(3, path),
    "median5": lambda path: median_blur(5, path),
    "biharmonic": biharmonic,
    "metrics": psnr_and_ssim,
}


def main(job: str, *paths: str) -> None:
    try:
        work = JOBS[job](*paths)
    except ImportError:
        return

    times: list[float] = []
    while sum(times) < 1.5:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    print(statistics.median(times))


if __name__ == "__main__":
    main(*sys.argv[1:])
