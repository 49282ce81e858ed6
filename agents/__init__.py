"""The register of agents, their admission, and who may act for them."""
