using System.Text;

namespace ImageFilters.Codecs;

/// <summary>A chunk of a WebP, whose data lies in <paramref name="File"/> at <paramref name="At"/>.</summary>
internal sealed record RiffChunk(string Type, FileBytes File, long At, long Length)
{
    private const int FileHeaderBytes = 12, HeaderBytes = 8;

    public ReadOnlyMemory<byte> Data => File.Slice(At, Length);

    public bool IsPixels => Type is "VP8 " or "VP8L" or "ALPH";

    /// <summary>The chunks up to the length that the header gives, or up to the first that is cut.</summary>
    public static List<RiffChunk> ReadAll(FileBytes file)
    {
        List<RiffChunk> chunks = [];
        long end = Math.Min(file.Length, HeaderBytes + (long)ReadUInt32LittleEndian(file.Slice(4, 4).Span));
        for (long at = FileHeaderBytes; at + HeaderBytes <= end; at += HeaderBytes + chunks[^1].Length + chunks[^1].Length % 2)
        {
            ReadOnlySpan<byte> header = file.Slice(at, HeaderBytes).Span;
            chunks.Add(new RiffChunk(Encoding.Latin1.GetString(header[..4]), file, at + HeaderBytes, ReadUInt32LittleEndian(header[4..])));
        }

        return chunks;
    }

    /// <summary>Nothing for no data.</summary>
    public static byte[] Build(string type, ReadOnlySpan<byte> data)
    {
        if (data.IsEmpty)
        {
            return [];
        }

        byte[] chunk = [.. Encoding.Latin1.GetBytes(type), 0, 0, 0, 0, .. data, .. new byte[data.Length % 2]];
        WriteInt32LittleEndian(chunk.AsSpan(4), data.Length);
        return chunk;
    }

    /// <summary>A whole file of built chunks.</summary>
    public static byte[] Join(params IEnumerable<byte[]> chunks)
    {
        using var file = new MemoryStream();
        file.Write("RIFF\0\0\0\0WEBP"u8);
        foreach (byte[] chunk in chunks)
        {
            file.Write(chunk);
        }

        WriteInt32LittleEndian(file.GetBuffer().AsSpan(4), (int)file.Length - HeaderBytes);
        return file.ToArray();
    }

    public byte[] ToBytes() => Build(Type, Data.Span);
}
