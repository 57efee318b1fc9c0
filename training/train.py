"""Trains the network of --image on the samples, and writes it as src/ocr/network.rs reads it.

usage: train.py SAMPLES NETWORK

The network learns to give two pictures of one character nearly the same vector, and to keep it apart from the
characters that it is likeliest to be taken for. It learns no list of characters, so it serves for any.
"""

import argparse
import struct
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

# These are as in src/ocr/features.rs, src/ocr/network.rs and samples.rs.
GRID, DIRECTIONS, USUAL_FEATURE = 16, 8, 64
DIMENSIONS = 64
SAMPLE = np.dtype(
    [
        ("character", "<u4"),
        ("style", "u1"),
        ("wear", "u1"),
        ("flaws", "u1"),
        ("commonness", "u1"),
        ("features", "u1", (GRID, GRID, DIRECTIONS)),
    ]
)

# The outputs and the stride of each convolution.
CONVOLUTIONS = [(64, 2), (96, 1), (128, 2), (128, 1)]

STEPS = 6000
LEARNING_RATE = 4e-3
# A batch has so many groups of look-alikes, each of so many characters, and two pictures of each character.
GROUPS, GROUP_SIZE = 32, 8
# Cosines are multiplied by this before the softmax.
SHARPNESS = 20.0


class Samples:
    def __init__(self, path: Path) -> None:
        self.records = np.memmap(path, SAMPLE, mode="r")
        # The samples of a character lie together.
        _, self.starts, self.counts = np.unique(self.records["character"], return_index=True, return_counts=True)
        self.is_clean = np.array(self.records["wear"] == 0)
        self.dice = np.random.default_rng(0)

    def features(self, places: np.ndarray) -> Tensor:
        return torch.from_numpy(self.records["features"][places]).permute(0, 3, 1, 2) / USUAL_FEATURE

    def any_of(self, characters: np.ndarray) -> np.ndarray:
        return self.starts[characters] + self.dice.integers(self.counts[characters])

    def cleaner_of(self, characters: np.ndarray) -> np.ndarray:
        """A sample of each character, which is unworn oftener than not, as the table's rows are."""
        places = self.any_of(characters)
        for _ in range(2):
            places = np.where(self.is_clean[places], places, self.any_of(characters))
        return places

    def some_characters(self, count: int) -> np.ndarray:
        """A character that more fonts have comes oftener."""
        return np.searchsorted(self.starts, self.dice.integers(len(self.records), size=count), side="right") - 1


def new_network() -> nn.Sequential:
    layers = []
    inputs, side = DIRECTIONS, GRID
    for outputs, stride in CONVOLUTIONS:
        layers += [nn.Conv2d(inputs, outputs, 3, stride, padding=1, bias=False), nn.BatchNorm2d(outputs), nn.ReLU(True)]
        inputs, side = outputs, side // stride
    # The last layer sees the whole grid. Its outputs get equal spreads, so the table's bits serve each alike.
    last = [nn.Flatten(), nn.Linear(inputs * side * side, DIMENSIONS, bias=False), nn.BatchNorm1d(DIMENSIONS, affine=False)]
    return nn.Sequential(*layers, *last).to(memory_format=torch.channels_last)


def loss_of_pairs(vectors: Tensor) -> Tensor:
    """Each vector of the first half is to pick out its partner in the second, and the other way round."""
    scores = SHARPNESS * vectors @ vectors.T
    partners = torch.arange(len(vectors)).roll(len(vectors) // 2)
    return functional.cross_entropy(scores.fill_diagonal_(-torch.inf), partners)


def train(samples: Samples, steps: int) -> nn.Sequential:
    torch.manual_seed(0)
    network = new_network()
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.05, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, LEARNING_RATE, total_steps=steps, pct_start=0.08)
    # The latest vector of each character, by which its look-alikes are found.
    latest = functional.normalize(torch.randn(len(samples.starts), DIMENSIONS))

    for step in range(steps):
        seeds = samples.some_characters(GROUPS)
        look_alikes = (latest[seeds] @ latest.T).topk(GROUP_SIZE).indices
        characters = np.unique(look_alikes.numpy())
        # Look-alikes may overlap. Batches of one size are faster, so others make up the number.
        others = np.setdiff1d(samples.some_characters(2 * GROUPS * GROUP_SIZE), characters)
        characters = np.concatenate([characters, samples.dice.permutation(others)])[: GROUPS * (GROUP_SIZE + 2)]

        places = np.concatenate([samples.any_of(characters), samples.cleaner_of(characters)])
        # This stays in float32, since bfloat16 takes many hours on a CPU that lacks instructions for it.
        vectors = functional.normalize(network(samples.features(places)))
        loss = loss_of_pairs(vectors)
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
        schedule.step()

        latest[characters] = functional.normalize(sum(vectors.detach().chunk(2)) + latest[characters])
        if step % 200 == 0:
            print(f"step {step} of {steps}: loss {loss.item():.3f}", flush=True)
    return network.eval()


def layer_bytes(weights: Tensor, norm: nn.Module, stride: int) -> bytes:
    """`weights` is by output, input, row and column. The batch normalisation is folded into it."""
    outputs, inputs, side, _ = weights.shape
    gains = (norm.weight if norm.affine else 1) / (norm.running_var + norm.eps).sqrt()
    biases = (norm.bias if norm.affine else 0) - gains * norm.running_mean
    steps = weights.abs().amax((1, 2, 3)) / 127
    levels = (weights.permute(2, 3, 1, 0) / steps).round().to(torch.int8)
    arrays = [(steps * gains).numpy().astype("<f4"), biases.numpy().astype("<f4"), levels.numpy()]
    return struct.pack("<4H", side, stride, inputs, outputs) + b"".join(array.tobytes() for array in arrays)


def network_bytes(network: nn.Sequential) -> bytes:
    *hidden, _, last, last_norm = network
    layers = [layer_bytes(each.weight, norm, each.stride[0]) for each, norm in zip(hidden[0::3], hidden[1::3])]
    inputs, _ = CONVOLUTIONS[-1]
    side = int((last.in_features // inputs) ** 0.5)
    layers.append(layer_bytes(last.weight.view(DIMENSIONS, inputs, side, side), last_norm, side))
    return b"".join(layers)


def main() -> None:
    parser = argparse.ArgumentParser(description="Train the network of --image.")
    parser.add_argument("samples", type=Path)
    parser.add_argument("network", type=Path)
    parser.add_argument("--steps", type=int, default=STEPS)
    options = parser.parse_args()

    network = train(Samples(options.samples), options.steps)
    with torch.no_grad():
        options.network.write_bytes(network_bytes(network))


if __name__ == "__main__":
    main()
