namespace ImageFilters.Cmdlets;

/// <summary>All that a report shows of one picture. It holds no pixels but its previews.</summary>
internal sealed record ReportEntry(string Title, ReportEntry.Facts? Before, ReportEntry.Facts After, ImageHistory Steps, Comparison Whole, Comparison Detail)
{
    public bool LacksOriginal => Steps.Count > 0 && Before is null;

    public static ReportEntry Of(RasterImage result, ParallelOptions parallel)
    {
        RasterImage? original = result.History.Count > 0 ? ImageLoader.FindOriginal(result, parallel.CancellationToken) : null;
        string name = (result.Origin as FileOrigin)?.PathInTree ?? result.Name;
        return new ReportEntry(
            result.PageCount > 1 ? $"{name}, page {result.Page} of {result.PageCount}" : name,
            original is null ? null : Measure(original),
            Measure(result),
            result.History,
            Comparison.OfWhole(original, result),
            Comparison.OfDetail(original, result));

        Facts Measure(RasterImage image) => new(image.Width, image.Height, NoiseEstimate.Measure(image, NoiseMethod.Spectral, parallel).Sigma);
    }

    internal sealed record Facts(int Width, int Height, double Sigma);
}
