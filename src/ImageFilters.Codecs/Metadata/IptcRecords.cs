namespace ImageFilters.Codecs;

/// <summary>IPTC's IIM: records that each have a marker, two numbers, a length and a value.</summary>
internal static class IptcRecords
{
    public const byte DateCreated = 55, TimeCreated = 60, DigitalCreationDate = 62, DigitalCreationTime = 63;

    private const byte Marker = 0x1C, Application = 2;

    /// <summary>The first value of a field that describes the picture; null if there is none before any damage.</summary>
    public static string? Text(ReadOnlySpan<byte> records, byte field)
    {
        while (records is [Marker, var group, var number, _, _, ..])
        {
            // With its top bit set, the length says how many bytes the true one takes.
            long length = ReadUInt16BigEndian(records[3..]);
            int start = length < 0x8000 ? 5 : 5 + (int)(length & 0x7FFF);
            length = start is > 5 and <= 9 && start <= records.Length ? TiffStructure.ToNumber(records[5..start], bigEndian: true) : length;
            if (start + length > records.Length)
            {
                break;
            }

            if ((group, number) == (Application, field))
            {
                return System.Text.Encoding.Latin1.GetString(records.Slice(start, (int)length)).TrimEnd('\0');
            }

            records = records[(start + (int)length)..];
        }

        return null;
    }
}
