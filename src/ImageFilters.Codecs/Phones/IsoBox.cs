using System.Text;

namespace ImageFilters.Codecs;

/// <summary>A box of the ISO base media format, whose content lies in <paramref name="File"/> at <paramref name="At"/>.</summary>
internal sealed record IsoBox(string Type, FileBytes File, long At, long Length)
{
    private const int MostBoxes = 1 << 16;

    public bool IsWhole => File.Holds(At, Length);

    public ReadOnlyMemory<byte> Content => File.Slice(At, Length);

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

    public string Code() => Encoding.Latin1.GetString(Take(4));

    /// <summary>Up to a zero, or to the end.</summary>
    public string Text() => Encoding.UTF8.GetString(Take(Rest.Span.IndexOf((byte)0) is >= 0 and var end ? end + 1 : Rest.Length)).TrimEnd('\0');

    private ReadOnlySpan<byte> Take(int bytes)
    {
        ReadOnlySpan<byte> taken = bytes <= Rest.Length ? Rest.Span[..bytes] : throw new InvalidDataException("a box is too short for its fields");
        Rest = Rest[bytes..];
        return taken;
    }
}
