namespace ImageFilters.Codecs;

/// <summary>The LZW of PDF. The libraries' decoders either need the result's length beforehand or put no bound on it.</summary>
internal static class Lzw
{
    private const int Clear = 256, End = 257, FirstFree = 258, TableSize = 4096;

    /// <summary>Each string of the table has been written before, so the table holds only its place in the result.</summary>
    public static void Expand(ReadOnlySpan<byte> data, bool widensEarly, BoundedBuffer plain)
    {
        var table = new (int At, int Length)[TableSize];
        (int At, int Length) last = default;
        int free = FirstFree, bits = 0, held = 0;
        foreach (byte next in data)
        {
            (bits, held) = ((bits << 8) | next, held + 8);

            int width = Math.Min(12, int.Log2(free + (widensEarly ? 1 : 0)) + 1);
            if (held < width)
            {
                continue;
            }

            held -= width;
            int code = (bits >> held) & ((1 << width) - 1);
            if (code == End || plain.HasOverflowed)
            {
                return;
            }

            if (code == Clear)
            {
                (free, last) = (FirstFree, default);
                continue;
            }

            if (last.Length > 0 && free < TableSize)
            {
                table[free++] = (last.At, last.Length + 1);
            }

            int at = plain.Length;
            Write(code < free ? code : throw new InvalidDataException("a stream's compressed data cannot be decoded"), table, plain);
            last = (at, plain.Length - at);
        }
    }

    private static void Write(int code, (int At, int Length)[] table, BoundedBuffer plain)
    {
        if (code < Clear)
        {
            plain.Append(1)[0] = (byte)code;
            return;
        }

        // The newest string ends with its own first byte, so the last byte is copied after the others.
        (int at, int length) = table[code];
        Span<byte> target = plain.Append(length);
        if (plain.HasOverflowed)
        {
            return;
        }

        ReadOnlySpan<byte> source = plain.Written.Span.Slice(at, length);
        source[..^1].CopyTo(target);
        target[^1] = source[^1];
    }
}
