from clearing.end_of_day.roles import READERS
from common.roles import grant

grant("clearing.view_clearingaccount", *READERS)
