//! What a run found, and its renderings. A renderer knows only the report.
