namespace ImageFilters.Codecs;

/// <summary>
/// An AV1 stream's sequence header up to its colours, and its first frame's header up to the quantiser (AV1, 5.5 and 5.9).
/// </summary>
internal sealed class Av1Header
{
    private const int SequenceHeader = 1, FrameHeader = 3, Frame = 6;

    /// <summary>A setting that the sequence leaves to each frame.</summary>
    private const int PerFrame = 2;

    private readonly bool isReduced, hasSuperResolution;
    private readonly int width, height, superblockSide;
    private readonly ColourCodes colours;
    private bool hasDecoderModel;
    private int frameIdBits, orderHintBits, screenTools = PerFrame, wholePixelMotion = PerFrame;

    private Av1Header(VideoBits bits)
    {
        (int profile, _, isReduced) = (bits.Read(3), bits.Flag(), bits.Flag());
        SkipLevels(bits);
        (int widthBits, int heightBits) = (bits.Read(4) + 1, bits.Read(4) + 1);
        (width, height) = (bits.Read(widthBits) + 1, bits.Read(heightBits) + 1);
        if (!isReduced && bits.Flag())
        {
            frameIdBits = bits.Read(4) + bits.Read(3) + 3;
        }

        superblockSide = bits.Flag() ? 128 : 64;
        bits.Skip(2);
        if (!isReduced)
        {
            ReadMotionTools(bits);
        }

        hasSuperResolution = bits.Flag();
        bits.Skip(2);
        colours = ReadColours(bits, profile);
    }

    /// <param name="coding">What the boxes say.</param>
    /// <param name="stream">The start of the stream: units that each have a type and a length.</param>
    public static VideoCoding AddTo(VideoCoding coding, byte[] stream)
    {
        Av1Header? sequence = null;
        var units = new BoxFields(stream);
        while (!units.Rest.IsEmpty)
        {
            long header = units.Number(1), type = (header >> 3) & 15;
            units.Number((header & 4) == 0 ? 0 : 1);
            long length = (header & 2) == 0 ? units.Rest.Length : units.Varying();
            var bits = new VideoBits(units.Bytes((int)Math.Min(length, units.Rest.Length)));
            if (type == SequenceHeader)
            {
                sequence = new Av1Header(bits);
                coding = coding with { Colours = sequence.colours };
            }
            else if (type is FrameHeader or Frame)
            {
                return coding with { IsLossless = sequence?.ReadQuantiser(bits) == 0 };
            }
        }

        return coding;
    }

    private static ColourCodes ReadColours(VideoBits bits, int profile)
    {
        bits.Skip(bits.Flag() && profile == 2 ? 1 : 0);
        bool isGrey = profile != 1 && bits.Flag();
        (int primaries, int transfer, int matrix) = bits.Flag()
            ? (bits.Read(8), bits.Read(8), bits.Read(8))
            : (ColourCodes.Unspecified, ColourCodes.Unspecified, ColourCodes.Unspecified);
        bool isPlainSrgb = !isGrey && (primaries, transfer, matrix) == (1, 13, ColourCodes.Identity);
        return new ColourCodes(primaries, transfer, matrix, isPlainSrgb || bits.Flag());
    }

    /// <summary>How often <paramref name="block"/> must be doubled to reach <paramref name="whole"/>.</summary>
    private static int Doublings(int block, int whole) => block >= whole ? 0 : 1 + Doublings(2 * block, whole);

    private void SkipLevels(VideoBits bits)
    {
        if (isReduced)
        {
            bits.Skip(5);
            return;
        }

        int delayBits = 0;
        if (bits.Flag())
        {
            bits.Skip(64);
            bits.SkipGolombs(bits.Read(1));
            hasDecoderModel = bits.Flag();
        }

        if (hasDecoderModel)
        {
            delayBits = bits.Read(5) + 1;
            bits.Skip(42);
        }

        bool hasDisplayDelay = bits.Flag();
        for (int points = bits.Read(5) + 1; points > 0; points--)
        {
            bits.Skip(12);
            bits.Skip(bits.Read(5) > 7 ? 1 : 0);
            bits.Skip(hasDecoderModel && bits.Flag() ? 2 * delayBits + 1 : 0);
            bits.Skip(hasDisplayDelay && bits.Flag() ? 4 : 0);
        }
    }

    private void ReadMotionTools(VideoBits bits)
    {
        bits.Skip(4);
        bool hasOrderHint = bits.Flag();
        bits.Skip(hasOrderHint ? 2 : 0);
        screenTools = bits.Flag() ? PerFrame : bits.Read(1);
        wholePixelMotion = screenTools == 0 || bits.Flag() ? PerFrame : bits.Read(1);
        orderHintBits = hasOrderHint ? bits.Read(3) + 1 : 0;
    }

    /// <summary>Null unless it is a plain key frame of the sequence's size, in even tiles, as still pictures are.</summary>
    private int? ReadQuantiser(VideoBits bits)
    {
        const int ShownKeyFrame = 1;
        if (hasDecoderModel || (!isReduced && bits.Read(4) != ShownKeyFrame))
        {
            return null;
        }

        bool adapts = !bits.Flag(), usesScreenTools = screenTools == PerFrame ? bits.Flag() : screenTools == 1;
        bits.Skip(frameIdBits + (usesScreenTools && wholePixelMotion == PerFrame ? 1 : 0));
        bool hasOwnSize = !isReduced && bits.Flag();
        bits.Skip(orderHintBits);
        if (hasOwnSize || (hasSuperResolution && bits.Flag()))
        {
            return null;
        }

        bits.SkipIfFlagged(32);
        bits.Skip((usesScreenTools ? 1 : 0) + (!isReduced && adapts ? 1 : 0));
        if (!bits.Flag())
        {
            return null;
        }

        SkipEvenTiles(bits);
        return bits.Read(8);
    }

    /// <summary>A tile is at most 4096 pixels wide, and has at most 4096 by 2304. Each set bit doubles the least count of tiles.</summary>
    private void SkipEvenTiles(VideoBits bits)
    {
        (int columns, int rows) = ((width - 1) / superblockSide + 1, (height - 1) / superblockSide + 1);
        int across = Raised(Doublings(4096 / superblockSide, columns), columns);
        int inAll = Doublings(4096 * 2304 / (superblockSide * superblockSide), columns * rows);
        int down = Raised(Math.Max(0, inAll - across), rows);
        bits.Skip(across + down > 0 ? across + down + 2 : 0);

        int Raised(int doublings, int superblocks)
        {
            while (doublings < Doublings(1, Math.Min(superblocks, 64)) && bits.Flag())
            {
                doublings++;
            }

            return doublings;
        }
    }
}
