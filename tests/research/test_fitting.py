from pathlib import Path

import pytest
from sklearn.linear_model import Ridge

from lto.errors import InputError, NoEffectWarning
from lto.learn.samples import checked_samples, write_shard
from lto.problems import load_problem
from lto.research.fitting import fit
from lto.research.model_files import read_model, write_model
from tests.learn.toy import pods_samples

QUICK = {"regressor": "ols", "workers": 1}


def test_a_table_gives_a_model_with_its_terms_and_scores():
    estimator = Ridge(alpha=0)
    model = fit(
        pods_samples(),
        problem="pods",
        features=["visits", "idle"],
        regressor=estimator,
        regression={"label": "gain"},
        workers=1,
    )
    assert model.to_frame().to_dict("list") == {
        "feature": ["idle", "visits"],
        "transform": ["square", "log"],
        "coefficient": [0.5, -20],
    }
    assert model.scores["r2"] == 1
    assert vars(estimator) == vars(Ridge(alpha=0)), "the user's own is untouched"


def test_a_folder_gives_the_same_model_and_names_its_problem():
    write_shard(pods_samples(), Path("s/shard.parquet"), "pods")
    assert fit("s", **QUICK) == fit(pods_samples(), problem="pods", **QUICK)


def test_the_problem_is_told_by_attrs_or_by_the_features():
    table = pods_samples()
    with pytest.raises(InputError, match="don't tell their problem"):
        fit(table, **QUICK)
    of_totes = table.assign(**{f"{name}__linear": 0.0 for name in load_problem("totes").features})
    assert fit(of_totes, **QUICK).problem == "totes"

    table.attrs["problem"] = "pods"
    assert fit(table, **QUICK).problem == "pods"
    with pytest.raises(InputError, match="for 'pods', not 'totes'"):
        fit(table, problem="totes", **QUICK)


def test_an_alternative_without_its_sample_is_no_contrast():
    # Rows 0 and 13 are of one instance, and end up side by side.
    table = pods_samples().drop(index=range(1, 13))
    assert checked_samples(table)["alternative"][:4].tolist() == [False, False, False, True]
    with pytest.warns(UserWarning, match="1 of the alternatives"):
        fit(table, problem="pods", **QUICK)


def test_a_key_without_effect_gets_a_warning():
    with pytest.warns(NoEffectWarning, match="regression.gamma"):
        fit(pods_samples(), problem="pods", regression={"gamma": 0.1}, **QUICK)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"samples": [1]}, "DataFrame or a folder"),
        ({"samples": pods_samples().drop(columns="gain")}, "need features, and the columns"),
        ({"regression": {"gama": 1}}, "did you mean 'gamma'"),
        ({"features": []}, "features"),
        ({"seed": -1}, "seed"),
    ],
)
def test_bad_input_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        fit(**{"samples": pods_samples(), "problem": "pods", **QUICK, **options})


def test_a_model_is_written_and_read_but_replaces_nothing_else():
    model = fit(pods_samples(), problem="pods", **QUICK)
    write_model(model, "models/m.json")
    assert read_model("models/m.json") == model

    Path("mine.json").write_text('{"keep": 1}')
    with pytest.raises(InputError, match="would be lost"):
        write_model(model, "mine.json")
