"""What an agent reads of its clearing: positions, net gas, cascades and daily statements."""
