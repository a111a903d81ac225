using ImageFilters.Cmdlets;

namespace ImageFilters;

/// <summary>What one Export-Image has done, with the commands before it in its pipeline.</summary>
/// <param name="Written">Files, or byte arrays.</param>
/// <param name="Unchanged">Those of the written that have their source's very pixels. In place, such a file is not touched.</param>
/// <param name="Skipped">Files that were passed over, since their results exist.</param>
/// <param name="Failed">Sources that have no whole result, because of an error.</param>
/// <param name="BlankPages">Empty pages that were left out on purpose.</param>
/// <param name="BytesIn">The size of the sources of what was written.</param>
/// <param name="BytesOut">The size of what was written.</param>
public sealed record ExportSummary(int Written, int Unchanged, int Skipped, int Failed, int BlankPages, long BytesIn, long BytesOut)
{
    /// <summary>PDFs without a scanned page, which were filed as they are.</summary>
    public int PassedOn { get; init; }

    /// <summary>The results of earlier runs whose sources are gone. Only a resumed run knows them.</summary>
    public IReadOnlyList<string> SourceGone { get; init; } = [];

    public override string ToString()
    {
        string more = Clause(BlankPages, "blank page left out", "blank pages left out")
            + Clause(PassedOn, "PDF passed on as it is", "PDFs passed on as they are")
            + Clause(SourceGone.Count, "result whose source is gone", "results whose source is gone");
        string sizes = FormattableString.Invariant($"{BytesIn:N0} bytes in, {BytesOut:N0} bytes out.");
        return FormattableString.Invariant(
            $"{Written} written ({Unchanged} unchanged), {Skipped} skipped, {Failed} failed{more}. {sizes}");

        static string Clause(int count, string one, string several) => count == 0 ? "" : $", {count} {(count == 1 ? one : several)}";
    }

    internal static ExportSummary Of(List<LedgerEntry> entries, List<ExportResult> results, IReadOnlyList<string> orphans)
    {
        List<ExportResult> written = results.FindAll(result => !result.WasThere);
        IEnumerable<LedgerEntry> read = written.SelectMany(result => result.Sources).DistinctBy(source => source.Label);
        ILookup<SourceOutcome, LedgerEntry> byOutcome = entries.ToLookup(entry => entry.Outcome);
        return new ExportSummary(
            Written: written.Count,
            Unchanged: written.Count(result => !result.Changed),
            Skipped: byOutcome[SourceOutcome.Skipped].Count(),
            Failed: byOutcome[SourceOutcome.Failed].DistinctBy(entry => entry.Label).Count(),
            BlankPages: entries.Sum(entry => entry.Count(PageOutcome.Blank)),
            BytesIn: read.Sum(source => source.Origin?.Length ?? 0),
            BytesOut: written.Sum(result => result.Length))
        {
            PassedOn = byOutcome[SourceOutcome.PassedOn].Count(),
            SourceGone = orphans,
        };
    }
}
