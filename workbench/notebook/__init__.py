"""What the public Python calls do, and how their answers look in a notebook."""
