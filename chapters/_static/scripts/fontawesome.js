// Replaces the theme's 540 kB script. The icons are in icons.css.
