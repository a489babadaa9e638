// The exact solutions of the examples `triso` and `quenched-ball`.
import { bisect } from '#src/support/bisect';

/** The least, mean and greatest temperature in each layer, from the centre outwards. */
export function trisoLayers(power = 0.1) {
  const radii = [215e-6, 315e-6, 355e-6, 390e-6, 430e-6];
  const conductivities = [3.5, 0.5, 4, 30, 4];
  const layers = [];
  let T = 1300;
  for (let k = 4; k > 0; k--) {
    const [a, b, c] = [radii[k - 1], radii[k], power / (4 * Math.PI * conductivities[k])];
    if (k === 1) {
      const cold = T;
      const flux = (hot) =>
        ((hot - cold) * 0.05 * ((hot + cold) / 2000) ** 0.7) / 5e-6 +
        (5.670374419e-8 * (hot ** 4 - cold ** 4)) / 1.5;
      T = bisect((hot) => flux(hot) - power / (4 * Math.PI * b * b), cold, 3000);
    }
    layers.unshift({
      min: T,
      mean: T + c * ((1.5 * (b * b - a * a)) / (b ** 3 - a ** 3) - 1 / b),
      max: (T += c * (1 / a - 1 / b)),
    });
  }
  const rise = power / (8 * Math.PI * conductivities[0] * radii[0]);
  return [{ min: T, mean: T + 0.4 * rise, max: T + rise }, ...layers];
}

/** When the centre has lost three quarters of its excess, by the series for a sphere with convection. */
export function quenchTime(h) {
  const biot = (h * 0.02) / 30;
  const roots = [0, 1, 2, 3, 4].map((n) =>
    bisect((z) => 1 - z / Math.tan(z) - biot, n * Math.PI + 1e-9, (n + 1) * Math.PI - 1e-9),
  );
  const excess = (fourier) =>
    roots.reduce(
      (sum, z) =>
        sum +
        ((4 * (Math.sin(z) - z * Math.cos(z))) / (2 * z - Math.sin(2 * z))) *
          Math.exp(-z * z * fourier),
      0,
    );
  return (bisect((fourier) => 0.25 - excess(fourier), 0.05, 100) * 0.02 ** 2 * 7800 * 500) / 30;
}
