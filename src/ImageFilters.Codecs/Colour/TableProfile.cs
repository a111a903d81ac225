namespace ImageFilters.Codecs;

/// <summary>Profiles of lookup tables, as scanners have, are the companion module's work. It takes and gives 8 bits.</summary>
internal static class TableProfile
{
    private const string Purpose = "Converting a colour profile of lookup tables to sRGB";

    public static bool CanConvert(RasterImage image) => image.BitDepth == 8 && MoreFormatsCompanion.IfInstalled() is not null;

    /// <summary>The samples in sRGB, in the same layout.</summary>
    public static byte[] Convert(RasterImage image, byte[] profile, CancellationToken cancellation)
    {
        if (image.BitDepth > 8)
        {
            throw new ImageException(
                ImageFault.UnsupportedFeature, $"{Purpose} works at 8 bits only, and the picture has {image.BitDepth}.");
        }

        var toSrgb = MoreFormatsCompanion.Require(Purpose).ToSrgb;
        PixelLayout layout = image.Layout;
        int colours = IccProfile.ColourSpace(profile) == IccProfile.Grey ? 1 : 3;
        byte[] given = (layout with { Channels = colours }).Allocate();
        CopyColours(image.Samples, layout.Channels, given, colours);
        byte[] converted = Companion.Await(() => toSrgb((image.Width, image.Height, colours, given, profile)), cancellation);
        byte[] samples = [.. image.Samples];
        CopyColours(converted, 3, samples, layout.Channels);
        return samples;
    }

    /// <summary>Leaves alpha alone. Grey is repeated into RGB, and RGB gives its green to grey.</summary>
    private static void CopyColours(byte[] source, int sourceChannels, byte[] target, int targetChannels)
    {
        (int sourceNext, int targetNext) = (sourceChannels < 3 ? 0 : 1, targetChannels < 3 ? 0 : 1);
        for (int from = 0, to = 0; from < source.Length; from += sourceChannels, to += targetChannels)
        {
            target[to] = source[from];
            target[to + 2 * targetNext] = source[from + 2 * sourceNext];
            target[to + targetNext] = source[from + sourceNext];
        }
    }
}
