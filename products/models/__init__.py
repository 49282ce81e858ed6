from products.models.contracts import Contract
from products.models.instructions import CalendarChange, ExtendedDay, HorizonChange, Instruction, LimitChange

__all__ = ["CalendarChange", "Contract", "ExtendedDay", "HorizonChange", "Instruction", "LimitChange"]
