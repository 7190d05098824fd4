from relay.worksheet.sheet import Sheet
from relay.worksheet.step import Working


def doubting_size(hop: Sheet, working: Working) -> Working:
    return working
