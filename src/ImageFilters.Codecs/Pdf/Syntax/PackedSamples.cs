using System.Runtime.InteropServices;

namespace ImageFilters.Codecs;

/// <summary>Rows of samples as a PDF stores them: the highest bits first, and each row ending on a whole byte.</summary>
internal static class PackedSamples
{
    /// <summary>For each byte, its eight bits as eight bytes.</summary>
    private static readonly ulong[] Spread = [.. Enumerable.Range(0, 256).Select(SpreadBits)];

    /// <summary>A sample of up to 8 bits.</summary>
    public static int At(ReadOnlySpan<byte> row, int index, int bits) =>
        (row[(int)((long)index * bits / 8)] >> (8 - bits - (index * bits & 7))) & ((1 << bits) - 1);

    /// <summary>Gives each sample a byte, without scaling it; a sample of 16 bits gets two, in the machine's order.</summary>
    public static byte[] Unpack(byte[] rows, int rowBytes, PixelLayout layout, int bits)
    {
        if (rows.Length < (long)rowBytes * layout.Height)
        {
            throw new InvalidDataException("a picture's data does not fill it");
        }

        byte[] samples = bits >= 8 && rows.Length == layout.Bytes ? rows : layout.Allocate();
        for (int y = 0; y < layout.Height && samples != rows; y++)
        {
            UnpackRow(rows.AsSpan(y * rowBytes, rowBytes), samples.AsSpan(y * layout.RowBytes, layout.RowBytes), bits);
        }

        if (bits == 16 && BitConverter.IsLittleEndian)
        {
            Span<ushort> words = MemoryMarshal.Cast<byte, ushort>(samples.AsSpan());
            ReverseEndianness(words, words);
        }

        return samples;
    }

    private static void UnpackRow(ReadOnlySpan<byte> packed, Span<byte> samples, int bits)
    {
        if (bits >= 8)
        {
            packed[..samples.Length].CopyTo(samples);
            return;
        }

        Span<ulong> eights = bits == 1 ? MemoryMarshal.Cast<byte, ulong>(samples) : [];
        for (int index = 0; index < eights.Length; index++)
        {
            eights[index] = Spread[packed[index]];
        }

        for (int index = 8 * eights.Length; index < samples.Length; index++)
        {
            samples[index] = (byte)At(packed, index, bits);
        }
    }

    private static ulong SpreadBits(int value) =>
        BitConverter.ToUInt64([.. Enumerable.Range(0, 8).Select(bit => (byte)((value >> (7 - bit)) & 1))]);
}
