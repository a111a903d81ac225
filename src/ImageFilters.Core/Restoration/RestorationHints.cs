namespace ImageFilters;

/// <summary>What a network is told of a picture besides its pixels. tools/training makes the same planes.</summary>
/// <param name="JpegQuality">Null unless the pixels are still those of a JPEG.</param>
/// <param name="HasQuarterChroma">The JPEG's colour was halved both ways.</param>
/// <param name="Sigma">The damage to remove, in levels; with 0 the network judges that for itself.</param>
internal readonly record struct RestorationHints(int? JpegQuality = null, bool HasQuarterChroma = false, double Sigma = 0)
{
    /// <summary>Traces speak of an earlier, coarser JPEG if they are so far below the file's own quality. Otherwise they are a rougher measure of that.</summary>
    private const int EarlierBy = 15;

    /// <summary>Where a block of the JPEG starts, from 0 to 7 each way.</summary>
    public (int X, int Y) GridStart { get; init; }

    /// <summary>The noise as measured on the whole picture, of which a network sees too little to tell a patch of texture from it.</summary>
    public double? MeasuredSigma { get; init; }

    /// <summary>The factor on the standard quantisation tables; 0 without a JPEG.</summary>
    public double Coarseness => JpegQuality switch
    {
        null => 0,
        < 50 => 50.0 / JpegQuality.Value,
        _ => Math.Max(0.02, 2 - JpegQuality.Value / 50.0),
    };

    public static RestorationHints Of(RasterImage image)
    {
        RestorationHints told = ToldBy(image);
        return JpegTraces.Find(image) switch
        {
            null => told,
            { } found when found.JpegQuality > told.JpegQuality - EarlierBy => told with { GridStart = found.GridStart },
            { } found => found,
        };
    }

    public float[] ToPlanes()
    {
        double calm = 3 / (1 + MeasuredSigma / 4) ?? 0;

        // Beyond what it was trained on, a network is not to be trusted.
        return [(float)calm, (float)Math.Sqrt(Math.Min(Coarseness, 5)), HasQuarterChroma ? 1 : 0, (float)Math.Sqrt(Math.Min(Sigma, 100) / 16)];
    }

    /// <summary>Any step but a crop has changed the pixels, and with them the traces that the file's tables speak of.</summary>
    private static RestorationHints ToldBy(RasterImage image) =>
        image.Metadata.Encoding is { JpegQuality: { } quality } encoding && image.History.GetSteps().All(step => step.Command == nameof(image.Crop))
            ? new(quality, encoding.HasQuarterChroma && !image.IsGrey())
            : default;
}
