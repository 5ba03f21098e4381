"""The stages that made the shipped weights. A model is exported from its last stage."""

from dense.general import General
from dense.jpeg_smear import JpegSmear
from dense.random_valued import RandomValued
from filling.known_mask import KnownMask, KnownMaskColour, LightKnownMask, LightKnownMaskColour
from learning.fitting import Stage

# Each model starts from a related one, whose inner layers already know edges and texture.
STAGES = (
    Stage("grey-1", KnownMask(), 22000, 0.008),
    Stage("random-1", RandomValued(), 9000, 0.008, "grey-1"),
    Stage("smear-1", JpegSmear("smear-grey", 1), 6000, 0.007, "random-1"),
    Stage("smear-colour-1", JpegSmear("smear-colour", 3), 4000, 0.007, "smear-1"),
    Stage("random-2", RandomValued(), 20000, 0.005, "random-1"),
    Stage("colour-1", KnownMaskColour(), 7000, 0.005, "grey-1"),
    Stage("smear-2", JpegSmear("smear-grey", 1, muted_share=0.4), 5000, 0.004, "smear-1"),
    Stage("smear-colour-2", JpegSmear("smear-colour", 3, muted_share=0.3), 2500, 0.004, "smear-colour-1"),
    Stage("grey-2", KnownMask(), 13000, 0.003, "grey-1"),
    Stage("general-1", General(), 14000, 0.006, graft_on="random-valued"),
    Stage("general-2", General(), 13000, 0.003, "general-1"),
    Stage("grey-light-1", LightKnownMask(), 28000, 0.004, narrowed_from="grey"),
    Stage("colour-light-1", LightKnownMaskColour(), 24000, 0.006, narrowed_from="colour"),
)
