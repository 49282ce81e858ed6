"""One page that tells staff all that they may know about an agent."""
