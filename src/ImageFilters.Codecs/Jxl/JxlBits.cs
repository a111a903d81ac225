namespace ImageFilters.Codecs;

/// <summary>Reads the fields of a JPEG XL codestream, lowest bit first (ISO/IEC 18181-1, annex B).</summary>
internal sealed class JxlBits(ReadOnlyMemory<byte> stream, long position)
{
    /// <summary>The bits of a number with a fraction.</summary>
    public const int Half = 16;

    public static readonly (int Offset, int Bits)[] ChoiceForms = [(0, 0), (1, 0), (2, 4), (18, 6)];

    /// <summary>In bits.</summary>
    public long Position { get; private set; } = position;

    public long Left => 8L * stream.Length - Position;

    public bool Flag() => Read(1) == 1;

    public void Skip(long bits) =>
        Position += bits >= 0 && bits <= Left ? bits : throw new EndOfStreamException("it ends before its picture does");

    /// <summary>A field that is there only if a flag before it says so.</summary>
    public void SkipIfFlagged(int bits) => Skip(Flag() ? bits : 0);

    public void SkipToByte() => Skip(-Position & 7);

    public long Read(int bits)
    {
        (long at, long value) = (Position, 0);
        Skip(bits);
        for (int bit = 0; bit < bits; bit++, at++)
        {
            value |= (long)((stream.Span[(int)(at >> 3)] >> (int)(at & 7)) & 1) << bit;
        }

        return value;
    }

    /// <summary>Two bits choose among four forms, each an offset and a count of bits to add to it.</summary>
    public long Number(params ReadOnlySpan<(int Offset, int Bits)> forms)
    {
        (int offset, int bits) = forms[(int)Read(2)];
        return offset + Read(bits);
    }

    public int Choice() => (int)Number(ChoiceForms);

    /// <summary>A number of up to 64 bits.</summary>
    public long Wide()
    {
        long form = Read(2);
        if (form < 3)
        {
            return form switch { 0 => 0, 1 => 1 + Read(4), _ => 17 + Read(8) };
        }

        long value = Read(12);
        for (int shift = 12; shift < 64 && Flag(); shift += 8)
        {
            value |= Read(Math.Min(8, 64 - shift)) << shift;
        }

        return value;
    }

    /// <summary>The sign is in the lowest bit.</summary>
    public long Signed(params ReadOnlySpan<(int Offset, int Bits)> forms)
    {
        long packed = Number(forms);
        return (packed >> 1) ^ -(packed & 1);
    }

    public void SkipName() => Skip(8 * Number((0, 0), (0, 4), (16, 5), (48, 10)));

    /// <summary>A mask of the extensions that are there, the length of each, and their fields.</summary>
    public void SkipExtensions() => Skip(Enumerable.Range(0, (int)long.PopCount(Wide())).Sum(_ => Wide()));
}
