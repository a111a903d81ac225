namespace ImageFilters.Codecs;

/// <summary>The size and the image metadata at the start of a JPEG XL codestream (ISO/IEC 18181-1, annexes D and E).</summary>
internal sealed class JxlHeader
{
    private const int Alpha = 0, SpotColour = 2, Black = 4, SensorFilter = 5;
    private const int Grey = 1, Xyb = 2, Custom = 2, D65 = 1, SrgbPrimaries = 1, SrgbCurve = 13;

    private static readonly (int Across, int Down)[] Ratios = [(1, 1), (12, 10), (4, 3), (3, 2), (16, 9), (5, 4), (2, 1)];

    private readonly ReadOnlyMemory<byte> stream;

    /// <summary>In bits, after the signature.</summary>
    private long position = 16;

    public JxlHeader(ReadOnlyMemory<byte> codestream)
    {
        stream = codestream;
        (Width, Height) = ReadSize();
        if (Flag())
        {
            return;
        }

        if (Flag())
        {
            ReadExtraFields();
        }

        (BitDepth, _) = (ReadBitDepth(), Flag());
        for (long count = Number((0, 0), (1, 0), (2, 4), (1, 12)); count > 0; count--)
        {
            int kind = ReadExtraChannel();
            ExtraChannels += kind == Black || (kind == Alpha && !HasAlpha) ? 0 : 1;
            (HasAlpha, IsCmyk) = (HasAlpha || kind == Alpha, IsCmyk || kind == Black);
        }

        IsXyb = Flag();
        if (!Flag())
        {
            ReadColours();
        }
    }

    /// <summary>As it is stored, before the turn.</summary>
    public int Width { get; }

    public int Height { get; }

    public int Orientation { get; private set; } = 1;

    public bool IsAnimated { get; private set; }

    public int BitDepth { get; } = 8;

    public bool HasAlpha { get; }

    public bool IsCmyk { get; }

    public int ExtraChannels { get; }

    /// <summary>The colour space of lossy coding.</summary>
    public bool IsXyb { get; } = true;

    public bool IsGrey { get; private set; }

    public bool HasProfile { get; private set; }

    public bool IsSrgb { get; private set; } = true;

    public bool IsHdr { get; private set; }

    private (int Width, int Height) ReadSize()
    {
        bool isSmall = Flag();
        long Side() => isSmall ? 8 * (1 + Bits(5)) : Number((1, 9), (1, 13), (1, 18), (1, 30));
        (long height, long ratio) = (Side(), Bits(3));
        return (int.CreateSaturating(ratio == 0 ? Side() : height * Ratios[ratio - 1].Across / Ratios[ratio - 1].Down), (int)height);
    }

    /// <summary>The orientation, and then a size to show it at, a preview's size and an animation's timing, each if there is one.</summary>
    private void ReadExtraFields()
    {
        Orientation = 1 + (int)Bits(3);
        _ = Flag() ? ReadSize() : default;
        if (Flag())
        {
            bool isInEights = Flag();
            long Side() => isInEights ? Number((16, 0), (32, 0), (1, 5), (33, 9)) : Number((1, 6), (65, 8), (321, 10), (1345, 12));
            _ = (Side(), Bits(3) == 0 ? Side() : 0);
        }

        IsAnimated = Flag();
        if (IsAnimated)
        {
            _ = (Number((100, 0), (1000, 0), (1, 10), (1, 30)), Number((1, 0), (1001, 0), (1, 8), (1, 10)), Number((0, 0), (0, 3), (0, 16), (0, 32)), Flag());
        }
    }

    private int ReadBitDepth()
    {
        bool isFloat = Flag();
        long bits = isFloat ? Number((32, 0), (16, 0), (24, 0), (1, 6)) : Number((8, 0), (10, 0), (12, 0), (1, 6));
        position += isFloat ? 4 : 0;
        return (int)bits;
    }

    /// <summary>Its kind; its depth, scale, name and settings are passed over.</summary>
    private int ReadExtraChannel()
    {
        if (Flag())
        {
            return Alpha;
        }

        (int kind, _, _) = (Choice(), ReadBitDepth(), Number((0, 0), (3, 0), (4, 0), (1, 3)));
        long nameBytes = Number((0, 0), (0, 4), (16, 5), (48, 10));
        position += 8 * nameBytes + kind switch { Alpha => 1, SpotColour => 64, _ => 0 };
        _ = kind == SensorFilter ? Number((1, 0), (0, 2), (3, 4), (19, 8)) : 0;
        return kind;
    }

    private void ReadColours()
    {
        HasProfile = Flag();
        int space = Choice();
        (IsGrey, IsSrgb) = (space == Grey, false);
        if (HasProfile || space == Xyb)
        {
            return;
        }

        int white = ChoiceOrPoints(1), primaries = IsGrey ? SrgbPrimaries : ChoiceOrPoints(3), curve = Flag() ? 0 : Choice();
        (IsSrgb, IsHdr) = ((white, primaries, curve) == (D65, SrgbPrimaries, SrgbCurve), NamedColours.IsHdr(curve));
    }

    private int ChoiceOrPoints(int points)
    {
        int choice = Choice();
        for (int coordinate = 0; choice == Custom && coordinate < 2 * points; coordinate++)
        {
            Number((0, 19), (0, 19), (0, 20), (0, 21));
        }

        return choice;
    }

    private int Choice() => (int)Number((0, 0), (1, 0), (2, 4), (18, 6));

    /// <summary>Two bits choose among four forms, each an offset and a count of bits to add to it.</summary>
    private long Number(params ReadOnlySpan<(int Offset, int Bits)> forms)
    {
        (int offset, int bits) = forms[(int)Bits(2)];
        return offset + Bits(bits);
    }

    private bool Flag() => Bits(1) == 1;

    private long Bits(int count)
    {
        if (position + count > 8L * stream.Length)
        {
            throw new EndOfStreamException("it ends within its header");
        }

        long value = 0;
        for (int bit = 0; bit < count; bit++, position++)
        {
            value |= (long)((stream.Span[(int)(position >> 3)] >> (int)(position & 7)) & 1) << bit;
        }

        return value;
    }
}
