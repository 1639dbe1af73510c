import pytest
from PySide6.QtWidgets import QFileDialog

from projects import read_case
from projects.lessons import LESSONS
from tests.lesson_answers import ANSWERS
from tests.ui.driving import story
from ui.lessons.editor import LessonEditor
from ui.window import exports
from ui.window.study_dialog import StudyDialog
from workbench.studies.lessons import STEPS


def lmp(session):
    return session.results["lmps"].where(run="pricing")["lmp"][0]


def reply(panel, text):
    panel.question.entry.setText(text)
    panel.question.check.click()
    return panel.question.verdict.text()


@pytest.mark.parametrize("name", LESSONS)
def test_a_student_walks_every_lesson(window, name):
    window.show_page("Start").cards[name].click()
    panel = window.lesson
    for index, answer in enumerate(ANSWERS[name]):
        assert panel.isVisible() and panel.index == index
        assert window.sidebar.currentItem().text() == panel.step.page
        assert reply(panel, f"{answer:,.2f}").startswith("Right")
        panel.next.click()
    assert not panel.next.isEnabled()


def test_a_control_solves_again_and_spoils_neither_the_file_nor_the_next_step(window):
    session, panel = window.session, window.lesson
    session.open("lesson-inflexible")
    assert lmp(session) == pytest.approx(20)
    assert "too low" in reply(panel, "$20")
    assert "Type a number" in reply(panel, "dear")
    panel.question.reveal.click()
    assert (panel.question.verdict.text(), panel.control.value.text()) == ("Answer: $35/MWh", "480 MW")
    assert lmp(session) == pytest.approx(35)
    panel.control.slider.setValue(0)
    assert session.solved_case.column("loads", "mw") == [300]
    session.play({"pricing": "fast_start"}, "Pricing")
    assert session.solved_case.setting("pricing") == "fast_start"
    assert read_case(session.project.path).column("loads", "mw") == [530]
    assert session.undo_stack.count() == 0
    panel.go_to(2)
    assert session.solved_case.column("loads", "mw") == [530]


def test_an_edit_or_hiding_the_lesson_ends_the_trial(window):
    session, panel = window.session, window.lesson
    session.open("lesson-inflexible")
    session.change({"loads.City.mw": 450}, "Load")
    assert panel.control.value.text() == "450 MW"
    panel.reset.click()
    assert session.solved_case.column("loads", "mw") == [380]
    panel.shown.trigger()
    assert not panel.isVisible() and session.solved_case.column("loads", "mw") == [450]


def test_a_teacher_writes_a_step_and_hands_out_the_file(window, tmp_path, monkeypatch):
    session, panel, path = window.session, window.lesson, tmp_path / "class.lmpw"
    session.open("fast-start")
    results = session.results
    panel.write.trigger()
    editor = window.findChild(LessonEditor)
    fields = editor.form.fields
    fields["question"].setPlainText("What is the <b>LMP</b>?")
    assert editor.status.text() == "Step 1 (Step 1), answer_table: name a result table."
    for name, text in {"control": "pricing", "answer_table": "lmps", "answer_column": "lmp"}.items():
        fields[name].setEditText(text)
    fields["answer_filters"].setText("run=pricing")
    editor.buttons["Work out the answer"].click()
    assert editor.status.text() == "The answer is $65/MWh."
    editor.buttons["Add"].click()
    editor.buttons["Move up"].click()
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    editor.buttons["Save as, to hand out…"].click()
    editor.accept()
    assert session.results is results and not session.stale
    assert read_case(path).column(STEPS, "name") == ["Step 2", "Step 1"]

    session.close_project()
    session.open(path)
    panel.next.click()
    panel.control.list.activated.emit(panel.control.list.findText("Dispatch"))
    assert reply(panel, "35").startswith("Right")


def test_a_broken_step_is_named_and_the_rest_still_work(window):
    case = LESSONS["lesson-pricing-run"].case()
    case.rows(STEPS)[0]["control"] = "units.Gone.eco_max"
    window.session.open(case)
    assert window.lesson.problem.text().startswith("Step 1 (Two runs), control:")
    window.lesson.next.click()
    assert reply(window.lesson, "75").startswith("Right")


def test_what_is_only_tried_out_is_not_reported_as_the_base_case(window, tmp_path, monkeypatch):
    window.session.open(story())
    window.session.try_out({"load_mw": 300})
    assert lmp(window.session) == pytest.approx(20)
    assert window.show_page("Scenarios").comparison.status("") == "Not run"

    handed = []
    monkeypatch.setattr(exports, "export_study", lambda request, results, path, progress: handed.append(results))
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "study.html"), ""))
    window.menus.actions["Case Study as PDF or HTML"].trigger()
    window.findChild(StudyDialog).export.click()
    assert handed == [None]  # so the study solves the case that it describes
