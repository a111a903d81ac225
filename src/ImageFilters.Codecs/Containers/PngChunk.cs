using System.IO.Hashing;
using System.Text;

namespace ImageFilters.Codecs;

/// <summary>A whole chunk of a PNG: length, type, data and checksum.</summary>
internal readonly record struct PngChunk(string Type, ReadOnlyMemory<byte> Bytes)
{
    public const int SignatureBytes = 8;

    private const int Overhead = 12;

    public ReadOnlySpan<byte> Data => Bytes.Span[8..^4];

    public bool IsAncillary => char.IsAsciiLetterLower(Type[0]);

    public bool IsIntact => Crc32.HashToUInt32(Bytes.Span[4..^4]) == ReadUInt32BigEndian(Bytes.Span[^4..]);

    /// <summary>The whole chunks up to IEND, or up to where the file is cut.</summary>
    public static List<PngChunk> ReadAll(ReadOnlyMemory<byte> file)
    {
        List<PngChunk> chunks = [];
        for (ReadOnlyMemory<byte> rest = file[SignatureBytes..]; rest.Length >= Overhead && chunks is not [.., { Type: "IEND" }]; rest = rest[chunks[^1].Bytes.Length..])
        {
            uint length = ReadUInt32BigEndian(rest.Span);
            if (length > rest.Length - Overhead)
            {
                break;
            }

            chunks.Add(new PngChunk(Encoding.Latin1.GetString(rest.Span[4..8]), rest[..((int)length + Overhead)]));
        }

        return chunks;
    }

    public static byte[] Build(string type, ReadOnlySpan<byte> data)
    {
        byte[] chunk = [0, 0, 0, 0, .. Encoding.Latin1.GetBytes(type), .. data, 0, 0, 0, 0];
        WriteInt32BigEndian(chunk, data.Length);
        WriteUInt32BigEndian(chunk.AsSpan(^4), Crc32.HashToUInt32(chunk.AsSpan(4..^4)));
        return chunk;
    }
}
