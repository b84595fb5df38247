"""Three examples, built from an empty project with the diagram and the side panel alone."""

import pytest
from PySide6.QtCore import QPoint

import core
import resources

ANSWERS = resources.known_answers()


def example(name):
    return core.load(resources.example_path(name))


def test_drawing_the_bridge(user, hand, record_property):
    hand.click_widget(user.window.start_page.buttons[0])
    hand.type_limits("\t\t30\n")
    hand.click_widget(hand.pane.first)
    user.type("Link A\tRadio A\t0.7\t2\t\t4\n")
    hand.add("below", "Link A", "Link C\tRadio C\t0.75\t2\t\t4\n")
    hand.add("after", "Link A", "Link B\tRadio B\t0.85\t3\t\t4\n")
    hand.add("after", "Link C", "Link D\tRadio D\t0.8\t3\t\t4\n")
    assert hand.shape() == "((Link A, Link B) | (Link C, Link D))"
    hand.select("Group")
    hand.group_as("network")
    hand.link("Link A", "Link D")
    hand.press_tool(hand.pane.edits.on_link)
    user.type("Link E\tRadio E\t0.9\t1\t\t4\n")
    hand.link("Link C", "Link E")
    hand.link("Link E", "Link B")
    assert set(user.document.project.system.blocks[0].links) == set(example("bridge").system.links)
    assert user.solve().unreliability == pytest.approx(ANSWERS["bridge"]["unreliability"])
    record_property("clicks", hand.clicks)


def test_drawing_the_cooling_plant(user, hand, record_property):
    goal, block = hand.side.goal.fields, hand.side.block.fields
    hand.click_widget(user.window.start_page.buttons[0])
    hand.choose(goal["goal", "objective"], "min_ownership_cost")
    hand.fill(goal["goal", "min_reliability"], "0.95\t1 year\t10\t6%\t250k\t4000\t1.2\n")
    hand.type_limits("\tEUR\t190k\n", "floor area\tm2\t44\n")
    hand.click_widget(hand.pane.first)
    user.type("Grid feed\tTransformer\t150k h\t14k\t4\t\t2\n")
    hand.add("after", "Grid feed", "Chillers\tScrew chiller\tWeibull 1.6; 42k\t26k\t6\t\t5\t2\t\t\t5%\n")
    hand.press_tool(hand.side.block.parts.add)
    user.type("Magnetic-bearing chiller\tWeibull 1.6; 70k\t37k\t5\n")
    hand.add("below", "Grid feed", "Generator\tDiesel set\t93%\t21k\t7\t0\t1\n")
    hand.add("after", "Chillers", "Pumps\tInline pump\t35k h\t4200\t1.5\t\t3\n")
    hand.choose(block["redundancy",], "best")
    hand.fill(block["switch",], "0.98\n")
    hand.add("after", "Pumps", "Controller\tCompact PLC\t9000 FIT\t900\t0.2\t\t3\n")
    hand.press_tool(hand.side.block.parts.add)
    user.type("Safety PLC\t2 FPMH\t3100\t0.3\n")
    hand.click_widget(block["mix",], QPoint(8, 8))
    hand.select("Group")
    user.press("F2")
    user.type("Power\n")
    assert user.document.project.system.blocks == example("cooling-plant").system.blocks
    assert user.solve().objective == pytest.approx(ANSWERS["cooling-plant"]["objective"])
    record_property("clicks", hand.clicks)


def test_drawing_the_data_centre(user, hand, record_property):
    goal, block, parts = hand.side.goal.fields, hand.side.block.fields, hand.side.block.parts

    def sized(demand, capacity, second):
        hand.fill(block["demand",], f"{demand}\n")
        hand.fill(parts.form.fields["capacity",], f"{capacity}\n")
        hand.press_tool(parts.add)
        user.type(second)

    hand.click_widget(user.window.start_page.buttons[1])
    hand.choose(goal["goal", "objective"], "min_ownership_cost")
    hand.fill(goal["goal", "min_availability"], "99.998%\t15\t6%\t60k\t\t0.05\n")
    hand.type_limits("\tEUR\t2.4M\n", "floor area\tm2\t330\tno\n")
    hand.click_widget(hand.pane.first)
    user.type("Grid\tGrid connection\t4500\t1.5\t\t0\t90k\t12\t\t1\n")
    hand.add("after", "Grid", "Switchboard\tLV board\t400k\t12\t\t\t70k\t10\t\t1\n")
    hand.add("below", "Grid", "Generators\tDiesel 1000 kW\t2000\t20\t\t900\t260k\t36\t0\t3\t\t\t\t5%\n")
    sized(1000, 1000, "Diesel 500 kW\t2200\t18\t\t600\t140k\t22\t500\n")
    hand.add("after", "Switchboard", "UPS\tUPS 250 kW\t160k\t4\t\t\t48k\t4\t\t5\t\t\t\t\t1\n")
    sized(1000, 250, "UPS 500 kW\t140k\t8\t\t\t88k\t7\t500\n")
    hand.add("after", "UPS", "Chillers\tChiller 600 kW\t25k\t30\t\t\t130k\t28\t\t5\t\t\t\t0.002\t1\n")
    sized(1200, 600, "Chiller 400 kW\t30k\t24\t\t\t94k\t20\t400\n")
    hand.add("after", "Chillers", "Pumps\tChilled-water pump\t35k\t8\t1000\t3000\t9000\t3\t\t3\n")
    hand.choose(block["redundancy",], "best")
    hand.fill(block["switch",], "0.98\t15 min\t0.1\t\t\t\t2\n")
    hand.select("Switchboard", "UPS")
    hand.group_as("trains")
    assert hand.shape() == "(Grid | Generators), (Switchboard, UPS), Chillers, Pumps"
    assert user.solve().objective == pytest.approx(ANSWERS["data-centre"]["objective"], rel=1e-9)
    record_property("clicks", hand.clicks)
