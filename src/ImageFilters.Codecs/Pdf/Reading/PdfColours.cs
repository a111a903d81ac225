using System.Numerics;

namespace ImageFilters.Codecs;

/// <summary>A colour space of a PDF: what a picture's samples, or an ink's components, stand for.</summary>
/// <param name="Components">Samples a pixel.</param>
internal sealed record PdfColours(int Components)
{
    /// <summary>A palette needs a kilobyte at most, and some are padded.</summary>
    private const int MostPaletteBytes = 64 << 10;

    /// <summary>
    /// What full inks look like on coated paper, for every set of them, with cyan as the highest bit and black as the lowest.
    /// Viewers show CMYK so, and not by the plain formula, whose colours no press can print.
    /// </summary>
    private static readonly Vector3[] Overprints = Array.ConvertAll<int, Vector3>(
        [
            0xFFFFFF, 0x231F20, 0xFFF200, 0x1C1A00, 0xEC008C, 0x240000, 0xED1C24, 0x220000,
            0x00ADEF, 0x000F24, 0x00A651, 0x001300, 0x2E3192, 0x000002, 0x363639, 0x000000,
        ],
        rgb => new Vector3(rgb >> 16, (rgb >> 8) & 255, rgb & 255) / 255);

    public static PdfColours Grey { get; } = new(1);

    public static PdfColours Rgb { get; } = new(3);

    public static PdfColours Cmyk { get; } = new(4);

    /// <summary>The stream of the ICC profile that describes its colours.</summary>
    public PdfValue? Profile { get; init; }

    /// <summary>For a space whose one sample is an index.</summary>
    public Vector3[]? Palette { get; init; }

    /// <summary>For a space whose one sample is an amount of black ink.</summary>
    public bool IsInk { get; init; }

    /// <summary>For grey or RGB whose gamma or primaries are not sRGB's.</summary>
    public CalibratedColours? Calibration { get; init; }

    /// <summary>Its samples are read as they are.</summary>
    public bool IsPlain => this is { Components: not 4, Palette: null, IsInk: false, Calibration: null };

    /// <summary>Throws for a kind that is not supported.</summary>
    public static PdfColours Of(PdfValue space, PdfValue resources)
    {
        space = space.Name is { } name ? resources["ColorSpace"][name].Or(space) : space;
        return (space.Name ?? space[0].Name) is "Indexed" or "I" ? Indexed(space, resources) : Direct(space);
    }

    /// <summary>Null for a pattern, and for a kind that is not supported.</summary>
    public static PdfColours? ForInk(string name, PdfValue resources) =>
        Find(resources["ColorSpace"][name].Or(new PdfValue(Tokens.Name(name))));

    /// <summary>Mixes the overprints by the share of the paper that each covers, as Neugebauer's equations do.</summary>
    public static Vector3 FromInks(Vector4 inks)
    {
        return Vector3.Lerp(Magenta(0), Magenta(8), inks.X);

        Vector3 Magenta(int at) => Vector3.Lerp(Yellow(at), Yellow(at + 4), inks.Y);

        Vector3 Yellow(int at) => Vector3.Lerp(Black(at), Black(at + 2), inks.Z);

        Vector3 Black(int at) => Vector3.Lerp(Overprints[at], Overprints[at + 1], inks.W);
    }

    /// <summary>RGB from 0 to 1, of components from 0 to 1 or of an index.</summary>
    public Vector3 ToRgb(double[] components)
    {
        if (Palette is not null)
        {
            return Palette[Math.Clamp(int.CreateSaturating(components[0] + 0.5), 0, Palette.Length - 1)];
        }

        float[] shares = Array.ConvertAll(components, component => (float)Math.Clamp(component, 0, 1));
        return shares.Length switch
        {
            _ when Calibration is not null => Calibration.ToSrgb(new Vector3(shares[0], shares[Components / 2], shares[^1])),
            1 => new Vector3(IsInk ? 1 - shares[0] : shares[0]),
            3 => new Vector3(shares),
            _ => FromInks(new Vector4(shares)),
        };
    }

    private static PdfColours Direct(PdfValue space) => Find(space) ?? throw ((space.Name ?? space[0].Name) is { } family and not "ICCBased"
        ? new NotSupportedException($"a picture in the colour space {family}")
        : new InvalidDataException("a picture has no valid colour space"));

    private static PdfColours? Find(PdfValue space) => (space.Name ?? space[0].Name) switch
    {
        "DeviceGray" or "G" => Grey,
        "DeviceRGB" or "RGB" => Rgb,
        "CalGray" => Grey with { Calibration = CalibratedColours.Of(space[1]) },
        "CalRGB" => Rgb with { Calibration = CalibratedColours.Of(space[1]) },
        "DeviceCMYK" or "CMYK" => Cmyk,
        "ICCBased" when space[1] is var profile && profile["N"].Integer is (1 or 3 or 4) and int count => new(count) { Profile = profile },
        "Separation" when space[1].Name is "Black" or "All" => Grey with { IsInk = true },
        _ => null,
    };

    private static PdfColours Indexed(PdfValue space, PdfValue resources)
    {
        PdfColours entries = Direct(resources["ColorSpace"][space[1].Name ?? ""].Or(space[1]));
        Vector3[] palette =
        [
            .. space[3].Decode("a palette", MostPaletteBytes).Chunk(entries.Components).Where(entry => entry.Length == entries.Components)
                .Take(Math.Clamp(space[2].Integer ?? 255, 0, 255) + 1)
                .Select(entry => entries.ToRgb(Array.ConvertAll(entry, sample => sample / 255.0))),
        ];
        return new PdfColours(1)
        {
            Palette = palette.Length > 0 ? palette : throw new InvalidDataException("a picture's palette is empty"),
            Profile = entries.Components == 4 ? null : entries.Profile,
        };
    }
}
