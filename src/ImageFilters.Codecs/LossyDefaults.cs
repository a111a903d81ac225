namespace ImageFilters.Codecs;

/// <summary>How a picture is compressed when the user has not said.</summary>
internal static class LossyDefaults
{
    private const int LeastQuality = 92;

    public static int Quality(RasterImage image) => Math.Max(LeastQuality, image.Metadata.Encoding?.JpegQuality ?? 0);

    public static int JpegQuality(RasterImage image) => Math.Max(Quality(image), QualityForRepair(image) ?? 0);

    public static bool HasQuarterChroma(RasterImage image) => image.Metadata.Encoding?.HasQuarterChroma == true && QualityForRepair(image) is null;

    /// <summary>For a format that has both ways.</summary>
    public static bool IsLossy(RasterImage image) => image.Metadata.Encoding?.IsLossy == true;

    /// <summary>
    /// What Repair-Image gives back to a JPEG lies between the steps of its tables and in its colour's detail, so it takes much finer steps
    /// and full chroma to keep it. Null unless that is what the picture holds.
    /// </summary>
    private static int? QualityForRepair(RasterImage image) =>
        image.History.GetSteps().LastOrDefault(step => step.Command != nameof(image.Crop)) is { Command: ImageRepairer.Command, Parameters: var found }
        && found.GetValueOrDefault("JpegQuality") is int repaired && found["Denoise"] is > 0.0
            ? Math.Min(99, 90 + (repaired + 5) / 10)
            : null;
}
