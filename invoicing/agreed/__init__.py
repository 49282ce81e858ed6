"""What is billed to one agent alone: agreed items, the bank commission, and a market maker's rebate."""
