"""Belief propagation as in a textbook: in doubles, check by check, with a column per frame."""

import numpy as np


def _answers(inputs, method, scale):
    others = np.array([np.delete(inputs, i, axis=0) for i in range(len(inputs))])
    if method == "min-sum":
        return scale * np.sign(others).prod(axis=1) * np.abs(others).min(axis=1)
    return 2 * np.arctanh(np.tanh(others / 2).prod(axis=1).clip(-1 + 2e-16, 1 - 2e-16))


def decode(H, ratios, method="sum-product", schedule="flooding", scale=0.75, iterations=50):
    """Return the first estimate of each frame that is a codeword, or else the last."""
    checks, live = [np.flatnonzero(row) for row in H], np.arange(ratios.shape[1])
    messages = [np.zeros((len(check), len(live))) for check in checks]
    beliefs, estimates = ratios.copy(), ratios < 0
    for _ in range(iterations):
        totals = ratios[:, live]
        for i, check in enumerate(checks):
            inputs = beliefs[check] - messages[i]
            messages[i] = _answers(inputs, method, scale)
            totals[check] += messages[i]
            if schedule == "layered":
                beliefs[check] = inputs + messages[i]
        if schedule == "flooding":
            beliefs = totals
        estimates[:, live] = beliefs < 0
        fails = (H @ (beliefs < 0).astype(float) % 2).any(axis=0)
        live, beliefs, messages = live[fails], beliefs[:, fails], [m[:, fails] for m in messages]
    return estimates
