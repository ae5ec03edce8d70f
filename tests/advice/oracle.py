"""The fewest paid hours of a small day, from a model that shares no code with the product."""

import highspy


def fewest_hours(rows, shifts, docks, opens=6, closes=14):
    """Rows are truck, zone, minutes, cut-off and departure. All times are whole hours."""
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("mip_rel_gap", 0.0)
    hours, zones = range(opens, closes), {row[1] for row in rows}
    crew = {(zone, shift): model.addIntegral() for zone in zones for shift in shifts}
    picks = [{h: model.addBinary() for h in range(max(row[3], opens), row[4])} for row in rows]
    leaves = {row[0]: row[4] for row in rows}
    docked = {(truck, hour): model.addBinary() for truck in leaves for hour in hours}
    for row, choices in zip(rows, picks, strict=True):
        model.addConstr(sum(choices.values()) == 1)
        for hour in choices:
            begun = sum(pick for when, pick in choices.items() if when <= hour)
            model.addConstr(begun <= docked[row[0], hour])
    for hour in hours:
        model.addConstr(sum(docked[truck, hour] for truck in leaves) <= docks)
        for zone in zones:
            own = zip(rows, picks, strict=True)
            work = sum(row[2] * each[hour] for row, each in own if row[1] == zone and hour in each)
            there = sum(crew[zone, shift] for shift in shifts if shift[0] <= hour < shift[1])
            model.addConstr(60 * there - work >= 0)
    model.minimize(sum((end - start) * pickers for (_, (start, end)), pickers in crew.items()))
    return round(model.getObjectiveValue())
