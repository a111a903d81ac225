using SixLabors.ImageSharp.ColorSpaces.Companding;

namespace ImageFilters.Codecs;

/// <summary>
/// Lossy JPEG XL has a colour space of its own, which the decoder converts to the one that the header names. Given a profile, it gives
/// linear sRGB instead, and eight bits of that have no shadows. So it is asked for the profile's primaries with sRGB's curve,
/// and the levels are then taken to the profile's curves.
/// </summary>
/// <param name="Chromaticities">As in <see cref="NamedColours"/>; null for sRGB's, and for grey.</param>
/// <param name="Levels">For each colour, the profile's level for each of sRGB's. Null where the picture stays in sRGB.</param>
internal sealed record JxlDetour(double[]? Chromaticities, byte[][]? Levels)
{
    private static readonly JxlDetour ToSrgb = new(null, null);

    /// <summary>Null where the decoder needs no help.</summary>
    public static JxlDetour? For(JxlHeader header, byte[]? profile)
    {
        if (!header.IsXyb || (profile is null && !header.Colours.IsLinear))
        {
            return null;
        }

        try
        {
            IccTags? tags = profile is null ? null : new IccTags(profile);
            if (tags is null || tags.HasTables || tags.LeadsToLab)
            {
                return ToSrgb;
            }

            return header.Colours.IsGrey ? new JxlDetour(null, [LevelsOf(tags.Curve("kTRC"))]) : ForRgb(tags);
        }
        catch (InvalidDataException)
        {
            return ToSrgb;
        }
    }

    /// <summary>Changes 8-bit samples in place.</summary>
    public void Finish(byte[] samples, int channels)
    {
        foreach ((int colour, byte[] levels) in (Levels ?? []).Index())
        {
            for (int at = colour; at < samples.Length; at += channels)
            {
                samples[at] = levels[samples[at]];
            }
        }
    }

    /// <summary>A profile's primaries are adapted to the white that is their sum.</summary>
    private static JxlDetour ForRgb(IccTags tags)
    {
        double[][] primaries = [.. "rgb".Select(colour => tags.Xyz(colour + "XYZ"))];
        double[] white = [.. Enumerable.Range(0, 3).Select(axis => primaries.Sum(primary => primary[axis]))];
        double[] chromaticities = [.. primaries.Prepend(white).SelectMany(xyz => xyz[..2].Select(part => part / xyz.Sum()))];
        return Array.TrueForAll(chromaticities, share => share is > -1 and < 2)
            ? new JxlDetour(chromaticities, [.. "rgb".Select(colour => LevelsOf(tags.Curve(colour + "TRC")))])
            : ToSrgb;
    }

    private static byte[] LevelsOf(Func<double, double> curve)
    {
        IEnumerable<int> levels = Enumerable.Range(0, 256);
        float[] inSrgb = [.. levels.Select(level => 255 * SRgbCompanding.Compress((float)curve(level / 255.0)))];
        return [.. levels.Select(wanted => (byte)levels.MinBy(level => Math.Abs(inSrgb[level] - wanted)))];
    }
}
