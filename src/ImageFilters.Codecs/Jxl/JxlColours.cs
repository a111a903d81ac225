namespace ImageFilters.Codecs;

/// <summary>How a JPEG XL header names the picture's colours (ISO/IEC 18181-1, E.2). By default they are sRGB.</summary>
internal sealed record JxlColours
{
    private const int Grey = 1, Xyb = 2, Custom = 2, D65 = 1, SrgbPrimaries = 1, P3Primaries = 11, LinearCurve = 8, SrgbCurve = 13;

    /// <summary>In millionths.</summary>
    private static readonly (int Offset, int Bits)[] CoordinateForms = [(0, 19), (1 << 19, 19), (1 << 20, 20), (1 << 21, 21)];

    /// <summary>Where these fields lie, in bits.</summary>
    public (long Start, long End) Extent { get; private init; }

    public bool IsGrey { get; private init; }

    public bool HasProfile { get; private init; }

    public bool IsSrgb { get; private init; } = true;

    public bool IsLinear { get; private init; }

    public HdrSignal? Hdr { get; private init; }

    public static JxlColours Read(JxlBits bits)
    {
        long start = bits.Position;
        JxlColours colours = bits.Flag() ? new JxlColours() : ReadFields(bits);
        return colours with { Extent = (start, bits.Position) };
    }

    /// <summary>Fields in the stead of these: the given white and primaries, or else sRGB's, with its curve.</summary>
    public JxlSplice WriteWithSrgbCurve(JxlSplice splice, double[]? chromaticities)
    {
        const int RelativeIntent = 1;

        // Not the default, and no profile.
        splice.Write(0, 2).Choice(IsGrey ? Grey : 0);
        WritePoints(D65, chromaticities?[..2]);
        if (!IsGrey)
        {
            WritePoints(SrgbPrimaries, chromaticities?[2..]);
        }

        // No gamma, but a named curve.
        return splice.Write(0, 1).Choice(SrgbCurve).Choice(RelativeIntent);

        void WritePoints(int otherwise, double[]? points)
        {
            splice.Choice(points is null ? otherwise : Custom);
            Array.ForEach(points ?? [], coordinate => splice.Signed((long)Math.Round(coordinate * 1e6), CoordinateForms));
        }
    }

    private static JxlColours ReadFields(JxlBits bits)
    {
        (bool hasProfile, int space) = (bits.Flag(), bits.Choice());
        var colours = new JxlColours { HasProfile = hasProfile, IsGrey = space == Grey, IsSrgb = false };
        if (hasProfile)
        {
            return colours;
        }

        if (space != Xyb)
        {
            (int white, double[]? whitePoint) = ChoiceOrPoints(bits, 1);
            (int primaries, double[]? points) = space == Grey ? (SrgbPrimaries, null) : ChoiceOrPoints(bits, 3);
            bool hasGamma = bits.Flag();
            int curve = hasGamma ? 0 : bits.Choice();
            bits.Skip(hasGamma ? 24 : 0);

            // H.273 has two codes for P3, by its white.
            double[] named = NamedColours.ChromaticitiesOf((primaries, white) == (P3Primaries, D65) ? 12 : primaries)
                ?? NamedColours.SrgbPrimaries;
            double[] chromaticities = [.. whitePoint ?? named[..2], .. points ?? named[2..]];
            colours = colours with
            {
                IsSrgb = (white, primaries, curve) == (D65, SrgbPrimaries, SrgbCurve),
                IsLinear = curve == LinearCurve,
                Hdr = NamedColours.IsHdr(curve) ? new HdrSignal(curve == HdrSignal.Pq, chromaticities) : null,
            };
        }

        // The rendering intent.
        bits.Choice();
        return colours;
    }

    private static (int Choice, double[]? Points) ChoiceOrPoints(JxlBits bits, int points)
    {
        int choice = bits.Choice();
        return (choice, choice == Custom ? [.. Enumerable.Range(0, 2 * points).Select(_ => Coordinate())] : null);

        double Coordinate() => bits.Signed(CoordinateForms) / 1e6;
    }
}
