namespace ImageFilters.Codecs;

/// <summary>The size and the image metadata at the start of a JPEG XL codestream (ISO/IEC 18181-1, annexes D and E).</summary>
internal sealed class JxlHeader
{
    private const int SignatureBits = 16;
    private const int Alpha = 0, SpotColour = 2, Black = 4, SensorFilter = 5;

    private static readonly (int Across, int Down)[] Ratios = [(1, 1), (12, 10), (4, 3), (3, 2), (16, 9), (5, 4), (2, 1)];

    private readonly JxlBits bits;

    public JxlHeader(ReadOnlyMemory<byte> codestream)
    {
        bits = new JxlBits(codestream, SignatureBits);
        (Width, Height) = ReadSize();
        if (!bits.Flag())
        {
            ReadImageMetadata();
        }

        // Its own matrix from XYB, and its own weights for enlarging by 2, 4 and 8.
        if (!bits.Flag())
        {
            bits.Skip(IsXyb && !bits.Flag() ? 16 * JxlBits.Half : 0);
            bits.Skip(JxlBits.Half * (15 * bits.Read(1) + 55 * bits.Read(1) + 210 * bits.Read(1)));
        }

        End = bits.Position;
    }

    /// <summary>As it is stored, before the turn.</summary>
    public int Width { get; }

    public int Height { get; }

    /// <summary>In bits. The profile follows, if there is one.</summary>
    public long End { get; }

    public int Orientation { get; private set; } = 1;

    public (int Width, int Height)? Preview { get; private set; }

    public bool IsAnimated { get; private set; }

    public bool HasTimecodes { get; private set; }

    public int BitDepth { get; private set; } = 8;

    /// <summary>The kind of each channel that follows the colours.</summary>
    public List<int> FurtherChannels { get; } = [];

    public bool HasAlpha => FurtherChannels.Contains(Alpha);

    public bool IsCmyk => FurtherChannels.Contains(Black);

    public int ExtraChannels => FurtherChannels.Count(kind => kind != Black) - (HasAlpha ? 1 : 0);

    /// <summary>The colour space of lossy coding.</summary>
    public bool IsXyb { get; private set; } = true;

    public JxlColours Colours { get; private set; } = new();

    private (int Width, int Height) ReadSize()
    {
        bool isSmall = bits.Flag();
        return ReadSides(() => isSmall ? 8 * (1 + bits.Read(5)) : bits.Number((1, 9), (1, 13), (1, 18), (1, 30)));
    }

    private (int Width, int Height) ReadSides(Func<long> readSide)
    {
        (long height, long ratio) = (readSide(), bits.Read(3));
        return (int.CreateSaturating(ratio == 0 ? readSide() : height * Ratios[ratio - 1].Across / Ratios[ratio - 1].Down), (int)height);
    }

    private void ReadImageMetadata()
    {
        bool hasExtraFields = bits.Flag();
        if (hasExtraFields)
        {
            ReadExtraFields();
        }

        (BitDepth, _) = (ReadBitDepth(), bits.Flag());
        for (long count = bits.Number((0, 0), (1, 0), (2, 4), (1, 12)); count > 0; count--)
        {
            FurtherChannels.Add(ReadChannel());
        }

        IsXyb = bits.Flag();
        Colours = JxlColours.Read(bits);

        // Hints for tone mapping.
        bits.Skip(hasExtraFields && !bits.Flag() ? 3 * JxlBits.Half + 1 : 0);
        bits.SkipExtensions();
    }

    /// <summary>The orientation, and then a size to show it at, a preview's size and an animation's timing, each if there is one.</summary>
    private void ReadExtraFields()
    {
        Orientation = 1 + (int)bits.Read(3);
        _ = bits.Flag() ? ReadSize() : default;
        if (bits.Flag())
        {
            bool isInEights = bits.Flag();
            Preview = ReadSides(() =>
                isInEights ? 8 * bits.Number((16, 0), (32, 0), (1, 5), (33, 9)) : bits.Number((1, 6), (65, 8), (321, 10), (1345, 12)));
        }

        IsAnimated = bits.Flag();
        if (IsAnimated)
        {
            bits.Number((100, 0), (1000, 0), (1, 10), (1, 30));
            bits.Number((1, 0), (1001, 0), (1, 8), (1, 10));
            bits.Number((0, 0), (0, 3), (0, 16), (0, 32));
            HasTimecodes = bits.Flag();
        }
    }

    private int ReadBitDepth()
    {
        bool isFloat = bits.Flag();
        long depth = isFloat ? bits.Number((32, 0), (16, 0), (24, 0), (1, 6)) : bits.Number((8, 0), (10, 0), (12, 0), (1, 6));
        bits.Skip(isFloat ? 4 : 0);
        return (int)depth;
    }

    /// <summary>Its kind; its depth, scale, name and settings are passed over.</summary>
    private int ReadChannel()
    {
        if (bits.Flag())
        {
            return Alpha;
        }

        (int kind, _, _) = (bits.Choice(), ReadBitDepth(), bits.Number((0, 0), (3, 0), (4, 0), (1, 3)));
        bits.SkipName();
        bits.Skip(kind switch { Alpha => 1, SpotColour => 4 * JxlBits.Half, _ => 0 });
        _ = kind == SensorFilter ? bits.Number((1, 0), (0, 2), (3, 4), (19, 8)) : 0;
        return kind;
    }
}
