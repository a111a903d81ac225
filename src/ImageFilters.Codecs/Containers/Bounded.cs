namespace ImageFilters.Codecs;

internal static class Bounded
{
    /// <summary>Reads and closes a stream that decompresses. Null past <paramref name="mostBytes"/>; nothing at all is damage.</summary>
    public static byte[]? ReadAll(Stream decompressing, int mostBytes)
    {
        using Stream source = decompressing;
        using var all = new MemoryStream();
        byte[] piece = new byte[1 << 14];
        for (int read; (read = source.Read(piece)) > 0;)
        {
            if (all.Length + read > mostBytes)
            {
                return null;
            }

            all.Write(piece, 0, read);
        }

        return all.Length > 0 ? all.ToArray() : throw new InvalidDataException("its compressed data is empty");
    }
}
