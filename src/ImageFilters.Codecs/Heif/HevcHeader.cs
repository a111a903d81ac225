namespace ImageFilters.Codecs;

/// <summary>
/// The colours that an HEVC sequence parameter set names, which come after all its other fields (ITU-T H.265, 7.3.2.2 and E.2.1).
/// </summary>
internal static class HevcHeader
{
    private const int SequenceParameters = 33;

    /// <summary>From an "hvcC" box; null if the stream does not say.</summary>
    public static ColourCodes? ReadColours(IsoBox configuration)
    {
        BoxFields fields = configuration.Fields();
        fields.Bytes(22);
        for (long lists = fields.Number(1); lists > 0; lists--)
        {
            long type = fields.Number(1) & 63;
            for (long units = fields.Number(2); units > 0; units--)
            {
                ReadOnlyMemory<byte> unit = fields.Bytes((int)fields.Number(2));
                if (type == SequenceParameters)
                {
                    var bits = new VideoBits(Unescaped(unit.Span));
                    SkipCodingTools(bits);
                    return bits.Flag() ? ReadUsability(bits) : null;
                }
            }
        }

        return null;
    }

    /// <summary>A 3 is put after any two zeros, lest they look like the start of a unit.</summary>
    private static byte[] Unescaped(ReadOnlySpan<byte> unit)
    {
        List<byte> bytes = [];
        for (int at = 0; at < unit.Length; at++)
        {
            if (unit[..(at + 1)] is not [.., 0, 0, 3])
            {
                bytes.Add(unit[at]);
            }
        }

        return [.. bytes];
    }

    private static void SkipCodingTools(VideoBits bits)
    {
        bits.Skip(20);
        int furtherLayers = bits.Read(3);
        bits.Skip(1 + 96);
        int layerBits = Enumerable.Range(0, furtherLayers).Sum(_ => 88 * bits.Read(1) + 8 * bits.Read(1));
        bits.Skip(furtherLayers > 0 ? 2 * (8 - furtherLayers) + layerBits : 0);

        // Its number, chroma format, size, crop and depths.
        bits.Golomb();
        bits.Skip(bits.Golomb() == 3 ? 1 : 0);
        bits.SkipGolombs(2);
        bits.SkipGolombs(bits.Flag() ? 4 + 2 : 2);

        // Buffers for each layer, and the sizes of blocks.
        long orderBits = bits.Golomb() + 4L;
        bits.SkipGolombs(3 * (bits.Flag() ? furtherLayers + 1 : 1) + 6);
        if (bits.Flag() && bits.Flag())
        {
            SkipScalingLists(bits);
        }

        // Raw blocks.
        bits.Skip(2);
        if (bits.Flag())
        {
            bits.Skip(8);
            bits.SkipGolombs(2);
            bits.Skip(1);
        }

        SkipReferenceSets(bits);
        bits.Skip(bits.Flag() ? bits.Golomb() * (orderBits + 1) : 0);
        bits.Skip(2);
    }

    private static void SkipScalingLists(VideoBits bits)
    {
        foreach ((int lists, int values) in ((int, int)[])[(6, 16), (6, 64), (6, 65), (2, 65)])
        {
            for (int list = 0; list < lists; list++)
            {
                bits.SkipGolombs(bits.Flag() ? values : 1);
            }
        }
    }

    /// <summary>Each set lists its frames, or says which it takes from the set before.</summary>
    private static void SkipReferenceSets(VideoBits bits)
    {
        for (int set = 0, sets = bits.Golomb(), frames = 0; set < sets; set++)
        {
            if (set > 0 && bits.Flag())
            {
                bits.Skip(1);
                bits.Golomb();
                frames = Enumerable.Range(0, frames + 1).Count(_ => bits.Flag() || bits.Flag());
                continue;
            }

            frames = (int)Math.Min((long)bits.Golomb() + bits.Golomb(), ushort.MaxValue);
            for (int frame = 0; frame < frames; frame++)
            {
                bits.Golomb();
                bits.Skip(1);
            }
        }
    }

    private static ColourCodes? ReadUsability(VideoBits bits)
    {
        const int SpeltOutShape = 255;
        bits.Skip(bits.Flag() && bits.Read(8) == SpeltOutShape ? 32 : 0);
        bits.SkipIfFlagged(1);
        if (!bits.Flag())
        {
            return null;
        }

        bits.Skip(3);
        bool isFullRange = bits.Flag();
        return bits.Flag()
            ? new ColourCodes(bits.Read(8), bits.Read(8), bits.Read(8), isFullRange)
            : ColourCodes.None with { IsFullRange = isFullRange };
    }
}
