namespace ImageFilters.Codecs;

/// <summary>Colours that a file defines without a profile: by its primaries and a tone curve.</summary>
/// <param name="Chromaticities">x and y of white, red, green and blue.</param>
/// <param name="Curve">A gamma alone, or g, a, b, c and d of: (a x + b)^g from d on, and c x below.</param>
internal sealed record NamedColours(double[] Chromaticities, double[] Curve)
{
    public static double[] SrgbPrimaries { get; } = [0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06];

    public static double[] SrgbCurve { get; } = [2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045];

    public static NamedColours AdobeRgb { get; } = new([0.3127, 0.329, 0.64, 0.33, 0.21, 0.71, 0.15, 0.06], [563 / 256.0]);

    /// <summary>A file that says nothing is shown like this anyway. Writers give a gamma of 2.2 for sRGB's curve.</summary>
    public bool IsSrgb =>
        Chromaticities.Zip(SrgbPrimaries).All(pair => Math.Abs(pair.First - pair.Second) < 0.002)
        && (Curve == SrgbCurve || (Curve is [var gamma] && Math.Abs(gamma - 2.2) < 0.025));

    /// <summary>True for PQ and HLG, among the transfer codes of ITU-T H.273.</summary>
    public static bool IsHdr(int transfer) => transfer is 16 or 18;

    /// <summary>By their code in ITU-T H.273; null for one that names nothing known.</summary>
    public static double[]? ChromaticitiesOf(int primaries) => primaries switch
    {
        1 or 2 => SrgbPrimaries,
        4 => [0.31, 0.316, 0.67, 0.33, 0.21, 0.71, 0.14, 0.08],
        5 => [0.3127, 0.329, 0.64, 0.33, 0.29, 0.6, 0.15, 0.06],
        6 or 7 => [0.3127, 0.329, 0.63, 0.34, 0.31, 0.595, 0.155, 0.07],
        9 => [0.3127, 0.329, 0.708, 0.292, 0.17, 0.797, 0.131, 0.046],
        11 => [0.314, 0.351, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06],
        12 => [0.3127, 0.329, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06],
        22 => [0.3127, 0.329, 0.63, 0.34, 0.295, 0.605, 0.155, 0.077],
        _ => null,
    };

    /// <summary>
    /// From the codes of ITU-T H.273, as PNG, HEIC and AVIF give them; null for HDR and for codes that name nothing known.
    /// </summary>
    public static NamedColours? FromCodes(int primaries, int transfer)
    {
        double[]? chromaticities = ChromaticitiesOf(primaries);

        // Browsers show still pictures that name a video camera's curve (1, 6, 14, 15) with sRGB's.
        double[]? curve = transfer switch
        {
            1 or 2 or 6 or 13 or 14 or 15 => SrgbCurve,
            4 => [2.2],
            5 => [2.8],
            8 => [1],
            17 => [2.6],
            _ => null,
        };
        return chromaticities is null || curve is null ? null : new NamedColours(chromaticities, curve);
    }

    /// <summary>A camera marks Adobe RGB by the index R03, or a colour space of 2. Other spaces are spelt out in tags.</summary>
    public static NamedColours? FromExif(ExifBlock? exif)
    {
        const TiffField InteropIndex = (TiffField)1;
        long? space = exif?.Details?[TiffField.ColourSpace]?.Number();
        if (exif is null || space == 1)
        {
            return null;
        }

        if (space == 2 || exif.Details?.Below(TiffField.InteropDirectory)?[InteropIndex]?.Text == "R03")
        {
            return AdobeRgb;
        }

        double[] chromaticities =
            [.. exif.Main[TiffField.WhitePoint]?.Reals() ?? [], .. exif.Main[TiffField.PrimaryChromaticities]?.Reals() ?? []];
        double[] curve = exif.Details?[TiffField.Gamma]?.Real() is { } gamma ? [gamma] : SrgbCurve;
        return chromaticities.Length == 8 ? new NamedColours(chromaticities, curve) : null;
    }

    /// <summary>Null where no profile is needed, or the numbers make no sense.</summary>
    public byte[]? ToProfile(bool grey) =>
        (grey ? this with { Chromaticities = SrgbPrimaries } : this).IsSrgb ? null : ProfileBuilder.Build(this, grey);
}
