import gc
import os

from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

# The arrays are small, so more threads only spin. This must come before numpy is imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# sympy's and the memos' caches hold millions of objects, which the collector would walk again and again.
gc.set_threshold(50_000, 20, 100)

# Hypothesis mixes in the literals of whichever modules are loaded, so its draws would vary by run.
providers.is_local_module_file = lambda path: False

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
