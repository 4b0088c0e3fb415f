"""The posterior of a Weibull, S = exp(−rate·t^shape), under independent gamma priors.

The work is in θ = (a, shape), with log rate = −a − shape·log t_max. There the log-likelihood is
that of `LocationScale`, and the posterior is close to elliptical whatever the unit of time.
"""

from __future__ import annotations

import numpy as np

from survlib.core.arguments import Array, Seed, as_count, as_generator, as_number, check_option
from survlib.core.chunks import chunks
from survlib.core.errors import DataError, FitError, warn
from survlib.data.lifetimes import Lifetimes, check_one_sample
from survlib.distributions.continuous import Weibull
from survlib.inference.posterior import Draws, Posterior
from survlib.likelihood.location_scale import LocationScale
from survlib.likelihood.newton import Derivatives, Problems, maximize
from survlib.parametric.maximum_likelihood import check_times, fit

Prior = tuple[float, float]
"""The shape and rate of a gamma."""
VAGUE = (0.001, 0.001)
_FEWEST_EFFECTIVE = 1000
_DEGREES = 5  # of the proposal, a Student's t: its tails must be heavier than the posterior's


def posterior(
    data: Lifetimes,
    shape: Prior = VAGUE,
    rate: Prior = VAGUE,
    method: str = "importance",
    seed: Seed = None,
    *,
    draws: int = 50_000,
) -> Posterior:
    """Calcula a posteriori de uma Weibull, com prioris gama independentes.

        S(t) = exp(−θ·t^α)

    Parâmetros:
        data: uma amostra de um só grupo. Aceita intervalos e entrada tardia.
        shape, rate: as prioris da forma α e da taxa θ, cada uma um par
            `(a, b)`, de média a/b. A de θ depende da unidade de tempo.
        method: `"importance"`, a amostragem por importância, que sorteia de uma
            t de Student centrada na moda; ou `"lindley"`, uma aproximação que
            só dá as médias.
        seed: um inteiro, para que o sorteio se repita.
        draws: o número de sorteios. Há um aviso se o tamanho efetivo fica
            abaixo de mil.

    Devolve: a posteriori, um `sl.Posterior`.
    Veja: capítulo 13.

    Exemplo:
        Uma priori que põe a forma perto de 20/10 = 2:

        >>> filme = sl.load("film_7kva")
        >>> post = sl.posterior(
        ...     filme, shape=(20, 10), seed=1
        ... )
        >>> print(f"{post.params['shape']:.1f}")
        3.0

        A média a posteriori fica entre a da priori e os 5.65 de `sl.fit`.
    """
    check_one_sample(data, intervals=True, entry=True)
    check_times(data, Weibull)
    check_option("method", method, ("importance", "lindley"))
    if not np.any(data.time) and not data.event.any():
        raise DataError("Todos os tempos são censurados em zero: os dados não informam nada.")
    with np.errstate(all="ignore"):
        model = _Model(data, _checked("shape", shape), _checked("rate", rate))
        if method == "lindley":
            return Posterior(data, _lindley(model, **fit(data, Weibull).params))
        sample = _importance(model, as_count("draws", draws), as_generator(seed))
        result = Posterior(data, sample.means(), sample)
    if result.ess < _FEWEST_EFFECTIVE:
        warn(
            f"Os {draws} sorteios valem por apenas {result.ess:.0f} independentes, e os "
            "resultados são imprecisos. Aumente draws= ou, se há poucos eventos, use prioris "
            "mais informativas."
        )
    return result


class _Model:
    def __init__(self, data: Lifetimes, shape: Prior, rate: Prior) -> None:
        # With σ held at 1 the likelihood leaves log t unscaled, so that its b is the shape.
        self.likelihood = LocationScale(Weibull, data._outcome.as_batch(), {"shape": 1})
        self.to_log_rate = -np.array([1, self.likelihood.centre[0]])
        self.shape, self.rate, self.n = shape, rate, len(data)

    def log_likelihood(self, theta: Array) -> Derivatives:
        return self.likelihood(theta, np.zeros(len(theta), dtype=int))

    def log_prior(self, theta: Array, extra: float = 0) -> Derivatives:
        """The priors' density in θ, Jacobian included, times shape^extra."""
        (a, b), (c, d), u, v = self.shape, self.rate, self.to_log_rate, np.array([0, 1])
        shape, log_rate, power = theta[:, 1], theta @ u, a - 1 + extra
        rate = np.exp(log_rate)
        value = power * np.log(shape) - b * shape + c * log_rate - d * rate
        gradient = np.outer(power / shape - b, v) + np.outer(c - d * rate, u)
        bends = np.multiply.outer(power / shape**2, np.outer(v, v))
        return Derivatives(value, gradient, bends + np.multiply.outer(d * rate, np.outer(u, u)))

    def tilted(self, theta: Array, _: Problems) -> Derivatives:
        """The log of the posterior times the shape, whose mode is never at a shape of zero."""
        return self.log_likelihood(theta) + self.log_prior(theta, extra=1)


def _importance(model: _Model, draws: int, generator: np.random.Generator) -> Draws:
    start = np.array([[max(-model.likelihood.centre[0], 0), 1.0]])
    mode = maximize(model.tilted, start, np.ones(2, dtype=bool))
    if not mode.converged[0]:
        raise FitError(
            "A posteriori não tem um pico em torno do qual sortear: os dados dizem pouco demais "
            "para prioris tão vagas. Use prioris mais informativas."
        )
    root = np.linalg.cholesky(np.linalg.inv(mode.information[0]))
    unit = _student(draws, generator)
    theta = mode.theta + unit @ root.T
    parts = chunks(draws, model.n)
    log_weight = np.concatenate([model.log_likelihood(theta[part]).loglik for part in parts])
    log_weight += model.log_prior(theta).loglik
    log_weight += (_DEGREES + 2) / 2 * np.log1p(np.vecdot(unit, unit) / _DEGREES)
    kept = np.isfinite(log_weight)  # a negative shape has no weight
    if not kept.any():
        raise FitError("Nenhum sorteio teve peso positivo. Aumente draws=.")
    theta, weight = theta[kept], np.exp(log_weight[kept] - log_weight[kept].max())
    theta, weight = theta[weight > 0], weight[weight > 0]
    return Draws(theta[:, 1], theta @ model.to_log_rate, weight / weight.sum(), draws)


def _student(draws: int, generator: np.random.Generator) -> Array:
    """Draws of the standard bivariate t, spread evenly by a Fibonacci lattice with a random shift.

    The ends of a shortest interval are several times steadier than with independent draws.
    """
    tail = (np.arange(1, draws + 1) - generator.random()) / draws
    angle = 2 * np.pi * (np.arange(draws) * (5**0.5 - 1) / 2 + generator.random())
    radius = np.sqrt(_DEGREES * (tail ** (-2 / _DEGREES) - 1))
    return radius[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])


def _lindley(model: _Model, shape: float, scale: float) -> dict[str, float]:
    """E[g] ≈ g + ∇g·V(ρ + c/2) + tr(V∇²g)/2 at the maximum likelihood (Lindley, 1980).

    V is the inverse information, ρ the gradient of the log prior, and c = Σ Vᵢⱼ·∂ℓᵢⱼ/∂θ. The
    value is the same in any parametrisation; in (shape, rate) the last term would vanish.
    """
    u, log_rate = model.to_log_rate, -shape * np.log(scale)
    theta = np.array([[shape * u[1] - log_rate, shape]])
    covariance = np.linalg.inv(model.log_likelihood(theta).information[0])
    steps = 1e-4 * np.sqrt(np.diag(covariance))
    up, down = (
        -model.log_likelihood(theta + sign * np.diag(steps)).information for sign in (1, -1)
    )
    third = np.einsum("ij,kij->k", covariance, up - down) / (2 * steps)
    shift = covariance @ (model.log_prior(theta).score[0] + third / 2)
    rate_shift, rate_variance = u @ shift + u @ covariance @ u / 2, u @ covariance @ u
    means = {"shape": shape + shift[1], "rate": np.exp(log_rate) * (1 + rate_shift)}
    if not (min(means.values()) > 0 and np.isfinite(rate_shift)):
        raise FitError(
            "A aproximação de Lindley deu uma média impossível: as prioris são fortes demais, ou "
            'estão longe dos dados. Use method="importance".'
        )
    if shift[1] ** 2 > covariance[1, 1] or rate_shift**2 > min(rate_variance, 0.25):
        warn(
            "A correção de Lindley é grande demais para ser confiável, pois as prioris pesam "
            'muito ou a posteriori é assimétrica. Use method="importance".'
        )
    return {name: float(mean) for name, mean in means.items()}


def _checked(name: str, prior: Prior) -> Prior:
    if isinstance(prior, str) or np.asarray(prior, dtype=object).shape != (2,):
        raise DataError(
            f"{name} deve ser o par (a, b) de uma priori gama, de média a/b; veio {prior!r}."
        )
    a, b = (as_number(f"Cada número de {name}", value, positive=True) for value in prior)
    return a, b
