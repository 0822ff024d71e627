export const LANES: i32 = 4;
