namespace ImageFilters.Codecs;

internal static class Bounded
{
    /// <summary>Reads and closes a stream that decompresses. Nothing at all, or more than <paramref name="mostBytes"/>, is damage.</summary>
    public static byte[] ReadAll(Stream decompressing, int mostBytes)
    {
        using Stream source = decompressing;
        using var all = new MemoryStream();
        byte[] piece = new byte[1 << 14];
        for (int read; (read = source.Read(piece)) > 0;)
        {
            all.Write(piece, 0, all.Length < mostBytes ? read : throw new InvalidDataException());
        }

        return all.Length > 0 ? all.ToArray() : throw new InvalidDataException();
    }
}
