"""Files of instances, witnesses and claims."""
