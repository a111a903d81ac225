namespace ImageFilters;

/// <summary>The JPEG compression whose damage a picture's pixels hold.</summary>
/// <param name="Quality">From 1 to 100.</param>
/// <param name="HasQuarterChroma">The colour was halved both ways.</param>
internal sealed record JpegDamage(int Quality, bool HasQuarterChroma = false)
{
    /// <summary>
    /// Traces speak of an earlier, coarser JPEG if they are so far below the file's own quality. Otherwise they are a rougher measure of
    /// that.
    /// </summary>
    private const int EarlierBy = 15;

    /// <summary>Where a block starts, from 0 to 7 each way.</summary>
    public (int X, int Y) GridStart { get; init; }

    /// <summary>How much a tone curve has multiplied the damage since.</summary>
    public double Gain { get; init; } = 1;

    /// <summary>The factor on the standard quantisation tables.</summary>
    public double Coarseness => Gain * (Quality < 50 ? 50.0 / Quality : Math.Max(0.02, 2 - Quality / 50.0));

    /// <summary>The quality that does as much damage.</summary>
    public int EffectiveQuality => Gain == 1 ? Quality : QualityFor(Coarseness);

    public static int QualityFor(double coarseness) =>
        Math.Max(1, (int)Math.Round(coarseness > 1 ? 50 / coarseness : 100 - 50 * coarseness));

    /// <summary>From what the file said, and from the traces in the pixels.</summary>
    public static JpegDamage? Of(RasterImage image)
    {
        (JpegDamage? told, JpegDamage? found) = (ToldBy(image), JpegTraces.Find(image));
        if (told is null || found is null)
        {
            return told ?? found;
        }

        return found.Quality > told.Quality - EarlierBy ? told with { GridStart = found.GridStart } : found;
    }

    private static JpegDamage? ToldBy(RasterImage image) =>
        image.Metadata.Encoding is { JpegQuality: { } quality } encoding && !image.Facts.IsFiltered
            ? new(quality, encoding.HasQuarterChroma && !image.IsGrey()) { Gain = image.Facts.Gain }
            : null;
}
