"""The claims and their evidence. Importing this package loads no solver."""

from proofs_check.assertion import assert_holds, consistent
from proofs_check.auditing import audit
from proofs_check.checks import by_attack, by_search
from proofs_check.claim import Claim, Effort, Evidence, Verdict
from proofs_check.monitors.report import Check, Report, Violation, monitor

__all__ = [
    "Check",
    "Claim",
    "Effort",
    "Evidence",
    "Report",
    "Verdict",
    "Violation",
    "assert_holds",
    "audit",
    "by_attack",
    "by_search",
    "consistent",
    "monitor",
]
