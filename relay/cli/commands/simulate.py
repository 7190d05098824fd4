"""relay simulate"""

from __future__ import annotations

from pathlib import Path
from typing import Unpack

import click
from click.core import ParameterSource

from formulas import InputError
from formulas.core.text import Text
from relay.budgeting.json_view import sentence
from relay.cli.options import json_flag, print_json, progress_bar, show, tell_written
from relay.cli.style import style_options
from relay.design.model import load
from relay.document.style import StyleOptions
from relay.memo.style import style_of
from relay.reading.files import check_output


class _Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """A bare --route has no name, even where the design file comes next."""
        following = [*args[1:], "-"]
        bare = [after.startswith("-") or after.lower().endswith(".toml") for after in following]
        return super().parse_args(
            ctx, ["--route=" if arg == "--route" and bare[index] else arg for index, arg in enumerate(args)]
        )


@click.command("simulate", cls=_Command)
@click.argument("file", required=False, type=click.Path(path_type=Path))
@click.option("--thermal", is_flag=True, help="Add the receiver's noise.")
@click.option("--hop", metavar="N|NAME", help="Test this hop alone, counting from 1.")
@click.option(
    "--route",
    metavar="[N|NAME]",
    help="Pass one waveform through all the hops of each route, or of this one.",
)
@click.option("--seed", type=int, default=0, show_default=True, help="The same seed gives the same readings.")
@click.option(
    "--standard-error",
    metavar="DB",
    default="0.1 dB",
    show_default=True,
    help="Run until each reading is this sure.",
)
@click.option("--blocks", type=int, help="Run exactly this many blocks instead.")
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Write a report with plots.")
@click.option(
    "--record", type=click.Path(path_type=Path), help="Write the readings for relay diagnose instead."
)
@click.option(
    "--audio",
    type=click.Path(path_type=Path),
    metavar="FILE.wav",
    help="Write a channel to listen to instead, as the carrier fades through threshold. Needs no design.",
)
@json_flag
@style_options
def command(
    file: Path | None,
    thermal: bool,
    hop: str | None,
    route: str | None,
    seed: int,
    standard_error: str,
    blocks: int | None,
    output: Path | None,
    record: Path | None,
    audio: Path | None,
    as_json: bool,
    **style: Unpack[StyleOptions],
) -> None:
    """Run the white-noise test on a sampled waveform, beside the closed form.

    The report plots the radio spectrum, the notch filling and the threshold knee.
    Its extension chooses the format.

    \b
    Example:
      relay simulate examples/distortion/960-channels.toml --thermal -o test.html
      relay simulate examples/distortion/960-channels.toml --route
      relay simulate --audio fade.wav
    """
    context = click.get_current_context()
    if audio:
        _refuse_beside_audio(context)
        _listen(file, audio, hop, seed, as_json, style)
        return
    if not file:
        raise click.MissingParameter(ctx=context, param=context.command.params[0], param_hint="'FILE'")
    # Here, so that `relay --help` does not wait for scipy.
    from relay.document.formats import format_of
    from relay.studies.simulating.report import readings
    from relay.studies.simulating.result import run_of, simulate, write_simulated_record

    if output:
        format_of(output)  # refused now, and not after the run
    design = load(file)
    wording = style_of(design, style).wording
    chosen = True if route == "" else route
    if record:
        if output or blocks:
            raise InputError(Text("--record takes neither -o nor --blocks: run them apart"))
        with progress_bar(wording.say(Text("Simulating"))) as progress:
            write_simulated_record(design, record, wording, hop, chosen, seed, standard_error, progress)
        print_json({"written": str(record)}) if as_json else tell_written(record, wording)
        return
    with progress_bar(wording.say(Text("Simulating"))) as progress:
        result = simulate(
            design,
            thermal=thermal,
            hop=hop,
            route=chosen,
            seed=seed,
            standard_error=standard_error,
            blocks=blocks,
            progress=progress,
        )
    if output:
        with progress_bar(wording.say(Text("Drawing"))):
            result.write(output, **style)
    if as_json:
        print_json(result.to_dict(language=wording.language))
    else:
        show(readings(run_of(result)), wording)
        if output:
            click.echo(sentence(Text("Wrote {file}.", file=str(output)), wording))


def _refuse_beside_audio(context: click.Context) -> None:
    idle = ("route", "standard_error", "blocks", "output", "record")
    if typed := [
        option.opts[0]
        for option in context.command.params
        if option.name in idle and context.get_parameter_source(option.name) is not ParameterSource.DEFAULT
    ]:
        raise InputError(Text("--audio does not go with {flags}: run them apart", flags=tuple(typed)))


def _listen(
    file: Path | None, audio: Path, hop: str | None, seed: int, as_json: bool, style: StyleOptions
) -> None:
    from relay.studies.simulating.listening import listen, programme

    check_output(audio, ".wav", keep=[file] if file else [])
    design = load(file) if file else None
    wording = style_of(design, style).wording
    with progress_bar(wording.say(Text("Simulating"))) as progress:
        recording = listen(design, hop=hop, seed=seed, progress=progress)
    recording.write(audio)
    if as_json:
        print_json(recording.to_dict(language=wording.language) | {"written": str(audio)})
    else:
        show(programme(recording), wording)
        tell_written(audio, wording)
