using System.Text;

namespace ImageFilters.Codecs;

/// <summary>A box of the ISO base media format, whose content lies in <paramref name="File"/> at <paramref name="At"/>.</summary>
internal sealed record IsoBox(string Type, FileBytes File, long At, long Length)
{
    private const int MostBoxes = 1 << 16;

    public bool IsWhole => File.Holds(At, Length);

    public ReadOnlyMemory<byte> Content => File.Slice(At, Length);

    /// <summary>One that is in no file yet.</summary>
    public static IsoBox Of(string type, ReadOnlyMemory<byte> content) => new(type, new FileBytes(content), 0, content.Length);

    /// <summary>A whole box, with its header.</summary>
    public static byte[] Build(string type, ReadOnlySpan<byte> content) =>
        [.. Field(content.Length + 8L, 4), .. Encoding.Latin1.GetBytes(type), .. content];

    /// <summary>A number as a box holds it.</summary>
    public static byte[] Field(long value, int bytes) =>
        [.. Enumerable.Range(1, bytes).Select(count => (byte)(value >> (8 * (bytes - count))))];

    /// <summary>The last may be cut.</summary>
    public static List<IsoBox> ReadAll(FileBytes file) => ReadAll(file, 0, file.Length);

    /// <summary>The boxes within, after so many bytes of fields.</summary>
    public List<IsoBox> Children(int skip = 0) => ReadAll(new FileBytes(Content), skip, Length);

    public BoxFields Fields() => new(Content);

    private static List<IsoBox> ReadAll(FileBytes file, long at, long end)
    {
        List<IsoBox> boxes = [];
        while (at <= end - 8 && boxes.Count < MostBoxes)
        {
            ReadOnlySpan<byte> header = file.Slice(at, 8).Span;
            (long size, string type) = (ReadUInt32BigEndian(header), Encoding.Latin1.GetString(header[4..]));
            int headerBytes = size == 1 ? 16 : 8;
            size = size switch { 0 => end - at, 1 => ReadInt64BigEndian(file.Slice(at + 8, 8).Span), _ => size };
            if (size < headerBytes)
            {
                break;
            }

            boxes.Add(new IsoBox(type, file, at + headerBytes, size - headerBytes));
            at += Math.Min(size, end - at);
        }

        return boxes;
    }
}

/// <summary>Reads a box's fields one after another.</summary>
internal sealed class BoxFields(ReadOnlyMemory<byte> content)
{
    public ReadOnlyMemory<byte> Rest { get; private set; } = content;

    public long Number(int bytes) => TiffStructure.ToNumber(Take(bytes), bigEndian: true);

    /// <summary>The version and the flags with which a full box starts.</summary>
    public (int Version, int Flags) Header() => ((int)Number(1), (int)Number(3));

    /// <summary>Seven bits a byte, the lowest first; the eighth says that more follow.</summary>
    public long Varying()
    {
        (long value, long part) = (0, 0x80);
        for (int shift = 0; part >= 0x80 && shift < 63; shift += 7)
        {
            part = Number(1);
            value |= (part & 0x7F) << shift;
        }

        return value;
    }

    public string Code() => Encoding.Latin1.GetString(Take(4));

    /// <summary>Up to a zero, or to the end.</summary>
    public string Text() =>
        Encoding.UTF8.GetString(Take(Rest.Span.IndexOf((byte)0) is >= 0 and var end ? end + 1 : Rest.Length)).TrimEnd('\0');

    public ReadOnlyMemory<byte> Bytes(int count)
    {
        ReadOnlyMemory<byte> taken = count <= Rest.Length
            ? Rest[..count]
            : throw new InvalidDataException("a box is too short for its fields");
        Rest = Rest[count..];
        return taken;
    }

    private ReadOnlySpan<byte> Take(int bytes) => Bytes(bytes).Span;
}
