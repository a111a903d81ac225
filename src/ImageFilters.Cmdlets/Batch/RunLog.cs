using System.Globalization;
using System.Text;

namespace ImageFilters.Cmdlets;

/// <summary>A ledger as a CSV file, with a row for each source.</summary>
internal static class RunLog
{
    private static readonly string[] Columns =
        ["Source", "Outcome", "Result", "Pages", "BlankPages", "SourceLength", "Length", "Changed", "History", "ErrorId", "Message"];

    /// <summary>True for the log of an earlier run, also after a spreadsheet has saved it.</summary>
    public static bool IsOne(string path)
    {
        using var reader = new StreamReader(path);
        char[] start = new char[2 * Columns.Sum(column => column.Length)];
        string letters = string.Concat(start.Take(reader.ReadBlock(start)).Where(char.IsAsciiLetter));
        return letters.StartsWith(string.Concat(Columns), StringComparison.Ordinal);
    }

    public static void Write(Ledger ledger, string path)
    {
        using var file = new TemporaryFile(Links.Follow(path));

        // Excel takes a file without the byte order mark for one in the system's code page.
        using (var writer = new StreamWriter(file.Content, Encoding.UTF8, leaveOpen: true))
        {
            IEnumerable<object?[]> rows = ledger.Locked(() => ledger.Entries.Select(RowOf).ToList());
            foreach (object?[] row in rows.Concat(ledger.Orphans.Select(RowOfOrphan)).Prepend(Columns))
            {
                writer.Write(string.Join(',', row.Select(Cell)) + "\r\n");
            }
        }

        file.Flush();
        file.Commit(replace: true, times: null);
    }

    private static object?[] RowOf(LedgerEntry entry)
    {
        List<ExportResult> written = entry.Results.FindAll(result => !result.WasThere);
        IEnumerable<string?> targets = entry.Results.Select(result => result.Target).Concat(entry.Skip?.Results ?? []);
        return
        [
            entry.Label,
            entry.Outcome,
            string.Join(" | ", targets.Distinct()),
            entry.Origin?.PageCount,
            entry.Origin is null ? null : entry.Count(PageOutcome.Blank),
            entry.Origin?.Length,
            written.Count > 0 ? written.Sum(result => result.Length) : null,
            written.Count > 0 ? written.Exists(result => result.Changed) : null,
            string.Join(" | ", written.SelectMany(result => result.HistoryOf(entry)).Distinct()),
            entry.Failure?.Id,
            entry.Failure?.Cause ?? entry.Skip?.Reason ?? Remark(entry),
        ];
    }

    private static object?[] RowOfOrphan(string result) =>
        [null, nameof(ExportSummary.SourceGone), result, .. new object?[Columns.Length - 4], ExportMessages.SourceIsGone];

    private static string? Remark(LedgerEntry entry) => entry.Outcome switch
    {
        SourceOutcome.Incomplete => $"{entry.Missing + entry.Count(PageOutcome.Arrived)} of its {entry.Expected} pages were not exported.",
        SourceOutcome.NotExported => "The pipeline has left it out, or was stopped.",
        SourceOutcome.Skipped => Skip.Done.Reason,
        _ => null,
    };

    /// <summary>A spreadsheet takes a cell that starts with one of these signs for a formula, unless an apostrophe comes first.</summary>
    private static string Cell(object? value)
    {
        string text = Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        string guard = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" : "";
        return $"\"{guard}{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
