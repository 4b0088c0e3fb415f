// Replaces the theme's 540 kB script. The icons come from its web font instead.
