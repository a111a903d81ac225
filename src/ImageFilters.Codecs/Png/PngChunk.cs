using System.IO.Hashing;
using System.Text;

namespace ImageFilters.Codecs;

/// <summary>A whole chunk of a PNG: length, type, data and checksum.</summary>
internal sealed record PngChunk(string Type, ReadOnlyMemory<byte> Bytes)
{
    public const int SignatureBytes = 8;

    private const int Overhead = 12;

    public ReadOnlySpan<byte> Data => Bytes.Span[8..^4];

    /// <summary>It is needed for the pixels, transparency and animation included.</summary>
    public bool IsForDecoder => !char.IsAsciiLetterLower(Type[0]) || Type is "tRNS" or "acTL" or "fcTL" or "fdAT";

    /// <summary>An editor that does not know it may keep it, whatever it does to the picture.</summary>
    public bool IsSafeToCopy => char.IsAsciiLetterLower(Type[3]);

    public bool IsIntact => Crc32.HashToUInt32(Bytes.Span[4..^4]) == ReadUInt32BigEndian(Bytes.Span[^4..]);

    /// <summary>The whole chunks up to IEND, or up to where the file is cut.</summary>
    public static List<PngChunk> ReadAll(FileBytes file, bool withPixels = true)
    {
        List<PngChunk> chunks = [];
        for (long at = SignatureBytes; file.Holds(at, Overhead) && chunks is not [.., { Type: "IEND" }];)
        {
            ReadOnlySpan<byte> start = file.Slice(at, 8).Span;
            (long length, string type) = (ReadUInt32BigEndian(start) + (long)Overhead, Encoding.Latin1.GetString(start[4..]));
            if (!file.Holds(at, length))
            {
                break;
            }

            if (withPixels || type is not ("IDAT" or "fdAT"))
            {
                chunks.Add(new PngChunk(type, file.Slice(at, length)));
            }

            at += length;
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
