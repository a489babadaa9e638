export const AXES = ['x', 'y', 'z'];
