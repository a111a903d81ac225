namespace ImageFilters.Cmdlets;

/// <summary>How much a picture has changed, as one would tell it to its owner.</summary>
internal static class PlainWords
{
    /// <summary>Each word holds from its number of levels up to the one before.</summary>
    private static readonly (double From, string Words)[] Changes =
        [(10, "changed strongly"), (4, "changed clearly"), (1, "changed slightly"), (double.Epsilon, "barely changed"), (0, "unchanged")];

    public static string ForChange(ReportSummary picture) => picture switch
    {
        { LacksOriginal: true } => "without an original",
        { IsOnlyMoved: true } => "only turned, cropped or resized",
        _ => Changes.First(change => picture.Change >= change.From).Words,
    };
}
