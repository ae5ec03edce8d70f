"""What is to be picked from now on? The one way from an export to a proposed plan."""

from owbp.pipeline.export_diff import ExportDiff
from owbp.pipeline.later_ticks import with_later_ticks
from owbp.pipeline.overrides import Overrides
from owbp.pipeline.pinning import TooLate
from owbp.pipeline.previous_plan import NEW, PreviousPlan
from owbp.pipeline.printed_plan import PrintedPlan
from owbp.pipeline.proposal import Proposal
from owbp.pipeline.proposing import propose, solved, unsolved
from owbp.pipeline.prospecting import Prospects
from owbp.pipeline.remedying import Remedy, remedies
from owbp.pipeline.request import PlanRequest, StartedWaves
from owbp.pipeline.trial import AsToml, Step, Trial

__all__ = [
    "NEW",
    "AsToml",
    "ExportDiff",
    "Overrides",
    "PlanRequest",
    "PreviousPlan",
    "PrintedPlan",
    "Proposal",
    "Prospects",
    "Remedy",
    "StartedWaves",
    "Step",
    "TooLate",
    "Trial",
    "propose",
    "remedies",
    "solved",
    "unsolved",
    "with_later_ticks",
]
