using static System.FormattableString;

namespace ImageFilters.Cmdlets;

/// <summary>Makes a report account for everything: to the pictures that reached it, it adds what the ledger knows of the rest.</summary>
internal static class BatchAccount
{
    /// <param name="shown">The rows of what has reached the report.</param>
    /// <param name="ledger">That of the report's pipeline.</param>
    /// <param name="firstEntry">The entries before it are those of earlier rounds of a loop.</param>
    /// <param name="others">Those of the pipelines that have read its pictures before, as into a variable.</param>
    public static List<ReportRow> Rows(IEnumerable<ReportRow> shown, Ledger ledger, int firstEntry, IEnumerable<Ledger> others)
    {
        var byLabel = new OrderedDictionary<string, List<ReportRow>>();
        foreach (ReportRow row in shown)
        {
            RowsOf(row.Label).Add(row);
        }

        // Of another pipeline only the losses count: the user has chosen which of its pictures to pipe on.
        foreach (Ledger source in others.Prepend(ledger).Distinct())
        {
            LedgerEntry[] entries = source == ledger ? ledger.Entries[firstEntry..] : source.Entries;
            foreach (LedgerEntry entry in entries)
            {
                List<ReportRow> rows = RowsOf(entry.Label);
                rows.AddRange(source.Locked(() => UnseenBlankPages(entry, rows)));
                if (entry.Failure is { } failure)
                {
                    AddFailure(entry, failure, rows);
                }
                else if (source == ledger && source.Locked(() => LeftOut(entry, rows)) is { } row)
                {
                    rows.Add(row);
                }
            }
        }

        return [.. byLabel.Values.SelectMany(rows => rows)];

        List<ReportRow> RowsOf(string label)
        {
            byLabel.TryAdd(label, []);
            return byLabel[label];
        }
    }

    /// <summary>The deepest folder that holds all the files, with its last separator. Empty if there is none.</summary>
    public static string CommonFolder(IEnumerable<ReportRow> rows)
    {
        string? common = null;
        foreach (string path in rows.Select(row => row.Path).OfType<string>())
        {
            common = path[..path.AsSpan().CommonPrefixLength(common ?? path)];
        }

        return common?[..(common.LastIndexOf(Path.DirectorySeparatorChar) + 1)] ?? "";
    }

    /// <summary>A source's only picture, which could not be written, keeps its one row.</summary>
    private static void AddFailure(LedgerEntry entry, Failure failure, List<ReportRow> rows)
    {
        if (rows is [{ Page: null } only])
        {
            rows[0] = only with { Kind = RowKind.Failed, Brief = "failed", Cause = failure.Cause };
        }
        else if (!rows.Exists(row => row.Kind == RowKind.Failed))
        {
            rows.Add(new ReportRow(entry.Label, RowKind.Failed, "failed") { Cause = failure.Cause });
        }
    }

    /// <summary>Those that were left out before the report had begun.</summary>
    private static ReportRow[] UnseenBlankPages(LedgerEntry entry, List<ReportRow> rows)
    {
        HashSet<PageId> seen = [.. rows.Select(row => row.Page ?? new PageId(1))];
        return [.. entry.Pages.Where(page => page.Value == PageOutcome.Blank && !seen.Contains(page.Key)).Select(page => RowOf(page.Key))];

        ReportRow RowOf(PageId page) => new(entry.Label, RowKind.Blank, "left out as blank")
        {
            Page = page,
            Suffix = entry.Origin is { PageCount: > 1 and var pages } ? Invariant($", page {page.Page} of {pages}") : "",
            Cause = "It is not shown, since it was left out in an earlier pipeline.",
        };
    }

    /// <summary>Null where the rows account for all of the source.</summary>
    private static ReportRow? LeftOut(LedgerEntry entry, List<ReportRow> rows)
    {
        int done = entry.PagesDoneBefore.Count, missing = entry.Expected - done - rows.Count;
        string? cause = entry switch
        {
            { Skip: { } skip } => rows.Count == 0 ? skip.Reason : null,
            _ when rows.Count + done == 0 => "The pipeline has left it out, or was stopped.",
            _ when missing > 0 => Invariant($"The pipeline has left out {missing} of its {entry.Expected} pictures, or was stopped."),
            _ when done > 0 => Invariant($"Skipped {done} of its {entry.Expected} pages, since their results exist."),
            _ => null,
        };
        return cause is null
            ? null
            : new ReportRow(entry.Label, RowKind.LeftOut, "left out") { Cause = cause, IsMarked = entry.Skip == SkipList.Marked };
    }
}
