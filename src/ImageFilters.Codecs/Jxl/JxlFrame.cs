namespace ImageFilters.Codecs;

/// <summary>Where one frame of a JPEG XL lies, and what part it plays (ISO/IEC 18181-1, annex F). Offsets are counted in bits.</summary>
internal sealed class JxlFrame
{
    private const int Regular = 0, LowFrequency = 1, ReferenceOnly = 2, NotProgressive = 3;
    private const int Replace = 0, Blend = 2, WeightedAdd = 3, Multiply = 4;
    private const int UsesLowFrequencyFrame = 32;

    private readonly JxlBits bits;
    private readonly JxlHeader image;
    private (long Width, long Height) size;
    private long type = Regular, shrinking = 1, groupSide = 256, passes = 1, duration;

    /// <summary>Reads the header and the table of contents, and passes over the rest.</summary>
    public JxlFrame(JxlBits bits, JxlHeader image, (int Width, int Height) canvas)
    {
        (this.bits, this.image, size) = (bits, image, canvas);
        if (!bits.Flag())
        {
            bool isModular = ReadCoding();
            ReadComposition();
            bits.SkipName();
            SkipFilters(isModular);
            bits.SkipExtensions();
        }

        long sections = CountSections();
        SkipOrder(sections);
        HeaderEnd = bits.Position;
        bits.SkipToByte();
        long bytes = 0;
        for (; sections > 0; sections--)
        {
            bytes += bits.Number((0, 10), (1024, 14), (17408, 22), (4211712, 30));
        }

        bits.SkipToByte();
        bits.Skip(8 * bytes);
        End = bits.Position;
    }

    /// <summary>It is drawn on the canvas, and is not only a source for others.</summary>
    public bool IsLayer => type is Regular or NotProgressive;

    /// <summary>With it the canvas is ready to be shown.</summary>
    public bool CompletesPicture => IsLast || duration > 0;

    public bool IsLast { get; private set; } = true;

    /// <summary>The flag that makes a layer the last, with the fields that only the others have.</summary>
    public (long Start, long End) LastFlag { get; private set; }

    /// <summary>All that follows starts on a whole byte.</summary>
    public long HeaderEnd { get; }

    public long End { get; }

    private static long Blocks(long length, long side) => (length + side - 1) / side;

    /// <summary>True for modular coding, and false for the cosine transform.</summary>
    private bool ReadCoding()
    {
        (type, bool isModular, long flags) = (bits.Read(2), bits.Flag(), bits.Wide());
        bool isYCbCr = !image.IsXyb && bits.Flag();
        if ((flags & UsesLowFrequencyFrame) == 0)
        {
            bits.Skip(isYCbCr ? 6 : 0);
            shrinking = 1 << (int)bits.Read(2);
            bits.Skip(2 * image.FurtherChannels.Count);
        }

        groupSide = isModular ? 128 << (int)bits.Read(2) : groupSide;
        bits.Skip(!isModular && image.IsXyb ? 6 : 0);
        passes = type == ReferenceOnly ? 1 : bits.Number((1, 0), (2, 0), (3, 0), (4, 3));
        if (passes > 1)
        {
            long previews = bits.Number((0, 0), (1, 0), (2, 0), (3, 1));
            bits.Skip(2 * (passes - 1) + 2 * previews);
            for (; previews > 0; previews--)
            {
                bits.Number((0, 0), (1, 0), (2, 0), (0, 3));
            }
        }

        return isModular;
    }

    private void ReadComposition()
    {
        IsLast = false;
        if (type == LowFrequency)
        {
            shrinking <<= 3 * (1 + (int)bits.Read(2));
            return;
        }

        bool fillsCanvas = !bits.Flag() || ReadCrop();
        if (type == ReferenceOnly)
        {
            bits.Skip(3);
            return;
        }

        bool replacesCanvas = ReadBlending(fillsCanvas) == Replace && fillsCanvas;
        image.FurtherChannels.ForEach(_ => ReadBlending(fillsCanvas));
        duration = image.IsAnimated ? bits.Number((0, 0), (1, 0), (0, 8), (0, 32)) : 0;
        bits.Skip(image.HasTimecodes ? 32 : 0);
        long start = bits.Position;
        IsLast = bits.Flag();
        bool isSaved = !IsLast && (bits.Read(2) != 0 || duration == 0);
        bits.Skip(isSaved && replacesCanvas ? 1 : 0);
        LastFlag = (start, bits.Position);
    }

    /// <summary>True if the frame still covers the canvas.</summary>
    private bool ReadCrop()
    {
        ReadOnlySpan<(int, int)> forms = [(0, 8), (256, 11), (2304, 14), (18688, 30)];
        (long x, long y) = IsLayer ? (bits.Signed(forms), bits.Signed(forms)) : (0, 0);
        (long Width, long Height) canvas = size;
        size = (bits.Number(forms), bits.Number(forms));
        return x <= 0 && y <= 0 && x + size.Width >= canvas.Width && y + size.Height >= canvas.Height;
    }

    private long ReadBlending(bool fillsCanvas)
    {
        long mode = bits.Number((0, 0), (1, 0), (2, 0), (3, 2));
        bool usesAlpha = image.FurtherChannels.Count > 0 && mode is Blend or WeightedAdd;
        _ = usesAlpha ? bits.Number((0, 0), (1, 0), (2, 0), (3, 3)) : 0;
        bits.Skip(usesAlpha || mode == Multiply ? 1 : 0);
        bits.Skip(mode != Replace || !fillsCanvas ? 2 : 0);
        return mode;
    }

    /// <summary>The weights of the smoothing, and those of the edge-preserving filter.</summary>
    private void SkipFilters(bool isModular)
    {
        if (bits.Flag())
        {
            return;
        }

        bits.Skip(bits.Flag() && bits.Flag() ? 6 * JxlBits.Half : 0);
        if (bits.Read(2) > 0)
        {
            bits.Skip(!isModular && bits.Flag() ? 8 * JxlBits.Half : 0);
            bits.SkipIfFlagged(5 * JxlBits.Half);
            bits.SkipIfFlagged((isModular ? 3 : 4) * JxlBits.Half);
            bits.Skip(isModular ? JxlBits.Half : 0);
        }

        bits.SkipExtensions();
    }

    /// <summary>
    /// Two for the whole frame, one for each 8 by 8 groups, and one for each group in each pass. Each takes 12 bits or more to list.
    /// </summary>
    private long CountSections()
    {
        long Groups(long side) => Blocks(size.Width, side * shrinking) * Blocks(size.Height, side * shrinking);
        long sections = Groups(groupSide) * passes == 1 ? 1 : 2 + Groups(8 * groupSide) + Groups(groupSide) * passes;
        return sections <= bits.Left / 12 ? sections : throw new EndOfStreamException("it ends before its picture does");
    }

    /// <summary>The sections may be stored in another order, which is given by a count and that many numbers.</summary>
    private void SkipOrder(long sections)
    {
        if (!bits.Flag())
        {
            return;
        }

        var numbers = new JxlEntropyReader(bits, contexts: 8);
        long Next(long before) => numbers.Read(Math.Min(7, JxlEntropyReader.BitsOf(before)));
        for (long count = Math.Min(sections, Next(sections)), last = 0; count > 0; count--)
        {
            last = Next(last);
        }

        numbers.CheckEnd();
    }
}
