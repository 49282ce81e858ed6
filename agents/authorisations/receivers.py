from agents.authorisations.conditions import restrictions_of
from agents.authorisations.notices import obstacles
from agents.standing import condition, explains

condition(restrictions_of)
explains(obstacles)
