import sys

from survlib.course.cli import main

sys.exit(main())
