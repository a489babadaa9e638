export type Real = f32;
