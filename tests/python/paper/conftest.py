import sys
from pathlib import Path

# The `paper` package belongs to the repository, and is not installed.
sys.path.insert(0, str(Path(__file__).resolve().parents[3]))
