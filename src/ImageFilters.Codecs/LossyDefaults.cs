namespace ImageFilters.Codecs;

/// <summary>How a picture is compressed when the user has not said.</summary>
internal static class LossyDefaults
{
    private const int LeastQuality = 92;

    /// <summary>Below this a repaired JPEG would need repair again.</summary>
    private const int LeastForRepair = 80;

    /// <summary>In percent of the source's. Steps so fine keep over half of a repair's gain in under twice the bytes.</summary>
    private const int StepsForRepair = 28;

    public static int Quality(RasterImage image) => Math.Max(LeastQuality, SourceQuality(image));

    /// <summary>What Repair-Image gives back to a JPEG lies between the steps of its tables, so it takes finer steps to keep it.</summary>
    public static int JpegQuality(RasterImage image) => image.Facts.RepairedJpegQuality is { } repaired
        ? Math.Max(SourceQuality(image), Math.Max(LeastForRepair, 100 - (100 - repaired) * StepsForRepair / 100))
        : Quality(image);

    /// <summary>Much of a repair's gain is in the colour's detail.</summary>
    public static bool HasQuarterChroma(RasterImage image) =>
        image.Metadata.Encoding?.HasQuarterChroma == true && image.Facts.RepairedJpegQuality is null;

    /// <summary>For a format that has both ways.</summary>
    public static bool IsLossy(RasterImage image) => image.Metadata.Encoding?.IsLossy == true;

    private static int SourceQuality(RasterImage image) => image.Metadata.Encoding?.JpegQuality ?? 0;
}
