namespace ImageFilters.Codecs;

/// <summary>IPTC's IIM: records that each have a marker, two numbers, a length and a value.</summary>
internal static class IptcRecords
{
    public const byte DateCreated = 55, TimeCreated = 60, DigitalCreationDate = 62, DigitalCreationTime = 63;
    public const byte Copyright = 116, Preview = 202;

    private const byte Marker = 0x1C, Application = 2;
    private const int HeaderBytes = 5;

    /// <summary>The first value of a field that describes the picture; null if there is none before any damage.</summary>
    public static string? Text(byte[]? records, byte field) =>
        Parse(records).FirstOrDefault(record => (record.Group, record.Field) == (Application, field)) is { } found
            ? System.Text.Encoding.Latin1.GetString(found.Value.Span).TrimEnd('\0')
            : null;

    /// <summary>The records before any damage, without some of the fields that describe the picture. Null if none is left.</summary>
    public static byte[]? Without(byte[]? records, Func<byte, ReadOnlyMemory<byte>, bool> isUnwanted)
    {
        using var kept = new MemoryStream();
        foreach (Record record in Parse(records).Where(record => record.Group != Application || !isUnwanted(record.Field, record.Value)))
        {
            kept.Write(record.Whole.Span);
        }

        return kept.Length > 0 ? kept.ToArray() : null;
    }

    private static IEnumerable<Record> Parse(ReadOnlyMemory<byte> records)
    {
        while (records.Span is [Marker, var group, var field, _, _, ..])
        {
            // With its top bit set, the length says how many bytes the true one takes.
            long length = ReadUInt16BigEndian(records.Span[3..]);
            int start = length < 0x8000 ? HeaderBytes : HeaderBytes + (int)(length & 0x7FFF);
            if (start is > HeaderBytes and <= HeaderBytes + 4 && start <= records.Length)
            {
                length = TiffStructure.ToNumber(records.Span[HeaderBytes..start], bigEndian: true);
            }

            if (start + length > records.Length)
            {
                yield break;
            }

            int end = start + (int)length;
            yield return new Record(group, field, records[start..end], records[..end]);
            records = records[end..];
        }
    }

    private sealed record Record(byte Group, byte Field, ReadOnlyMemory<byte> Value, ReadOnlyMemory<byte> Whole);
}
