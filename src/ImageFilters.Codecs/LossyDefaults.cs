namespace ImageFilters.Codecs;

/// <summary>How a picture is compressed when the user has not said.</summary>
internal static class LossyDefaults
{
    private const int LeastQuality = 92;

    public static int Quality(RasterImage image) => Math.Max(LeastQuality, image.Metadata.Encoding?.JpegQuality ?? 0);

    public static bool HasQuarterChroma(RasterImage image) => image.Metadata.Encoding?.HasQuarterChroma == true;

    /// <summary>For a format that has both ways.</summary>
    public static bool IsLossy(RasterImage image) => image.Metadata.Encoding?.IsLossy == true;
}
