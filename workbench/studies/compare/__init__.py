"""Results side by side: scenarios, pricing methods and published prices."""
