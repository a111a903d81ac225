namespace ImageFilters;

/// <summary>The bound on what is decoded or made by enlarging, checked before anything is allocated.</summary>
internal static class PixelLimit
{
    public const double DefaultMegapixels = 250;

    public const int MaxPages = 20_000;

    public static void CheckPages(int count)
    {
        if (count > MaxPages)
        {
            throw new ImageException(ImageFault.ImageTooLarge, $"It has too many pages: over the limit of {MaxPages}.");
        }
    }

    public static void Check(double pixels, double maxMegapixels, string subject)
    {
        if (pixels > maxMegapixels * 1e6)
        {
            throw new ImageException(
                ImageFault.ImageTooLarge,
                FormattableString.Invariant($"{subject} is too large: {pixels / 1e6:0.###} megapixels, over the limit of {maxMegapixels}.")
                    + " Raise it with -MaxMegapixels.");
        }
    }

    /// <summary>The layout of a resized picture. Without a limit of its own it takes the one that the picture was read under.</summary>
    public static PixelLayout Resized(RasterImage image, long width, long height, double? maxMegapixels)
    {
        double limit = maxMegapixels ?? image.Origin?.MaxMegapixels ?? DefaultMegapixels;
        Check((double)width * height, Math.Min(limit, int.MaxValue / 1e6), $"The result of {width}x{height}");
        return image.Layout with { Width = (int)width, Height = (int)height };
    }
}
