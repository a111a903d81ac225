namespace ImageFilters.Codecs;

/// <summary>Where an object lies.</summary>
/// <param name="At">In the file; -1 for an object that has been deleted.</param>
/// <param name="Container">The number of the object stream that holds it, or 0.</param>
internal readonly record struct ObjectPlace(long At, int Container = 0)
{
    public static ObjectPlace Free { get; } = new(-1);
}

/// <summary>The places of a PDF's objects, by its own tables (ISO 32000-1, 7.5.4 to 7.5.8) or by a search of the file.</summary>
internal sealed class CrossReferences
{
    private CrossReferences()
    {
    }

    public Dictionary<int, ObjectPlace> Places { get; } = [];

    public DictionaryToken? Trailer { get; private set; }

    /// <summary>The object streams that a search has found. Their members are not yet among the places.</summary>
    public List<ObjectPlace> Containers { get; } = [];

    /// <summary>A search has found objects that no table follows, as in a file that is cut short.</summary>
    public bool EndsInObjects { get; private set; }

    /// <summary>Follows the tables from the newest to the oldest. Null if one is not where it should be.</summary>
    /// <param name="bytes">The file.</param>
    /// <param name="headerAt">How many stray bytes come before its header, from which places are counted.</param>
    /// <param name="newestAt">The place of the newest table.</param>
    /// <param name="inflate">Decompresses a table that is a stream.</param>
    public static CrossReferences? Read(PdfBytes bytes, long headerAt, long newestAt, Func<IndirectObject, byte[]> inflate)
    {
        var references = new CrossReferences();
        HashSet<double> seen = [];
        for (double? at = newestAt; at > 0 && seen.Add(at.Value);)
        {
            Dictionary<int, ObjectPlace> section = [];
            if (ReadSection(at.Value, section) is not { } trailer)
            {
                return null;
            }

            // A file for old and new readers alike lists the members of its object streams as deleted, and again in a stream.
            Dictionary<int, ObjectPlace> hidden = [];
            if (trailer["XRefStm"].Number is { } streamAt && seen.Add(streamAt) && ReadSection(streamAt, hidden) is null)
            {
                return null;
            }

            foreach ((int number, ObjectPlace place) in section.Where(entry => entry.Value.At >= 0).Concat(hidden).Concat(section))
            {
                references.Places.TryAdd(number, place.At > 0 ? place with { At = place.At + headerAt } : place);
            }

            references.Trailer ??= trailer["Root"].IsNull ? null : trailer.Dictionary;
            at = trailer["Prev"].Number;
        }

        return references;

        PdfValue? ReadSection(double stated, Dictionary<int, ObjectPlace> section)
        {
            long at = headerAt + (long)Math.Clamp(stated, 0, bytes.Length);
            var lexer = new PdfLexer(bytes, at);
            return lexer.NextIs("xref") ? ReadTable(lexer, section) : ReadStream(IndirectObject.At(bytes, at), inflate, section);
        }
    }

    /// <summary>For a file whose tables are wrong. Of two objects with one number, the later counts.</summary>
    public static CrossReferences Search(PdfBytes bytes, CancellationToken cancellation)
    {
        var found = new CrossReferences();
        for (long at = 0; at < bytes.Length; at++)
        {
            int code = bytes[at];
            if (code is (>= '0' and <= '9') or 'x' or 't' && !PdfLexer.IsRegular(bytes[at - 1]))
            {
                cancellation.ThrowIfCancellationRequested();
                at = Math.Max(at, (code is 'x' or 't' ? found.TakeTrailer(bytes, at) : found.TakeObject(bytes, at)) - 1);
            }
        }

        return found;
    }

    /// <summary>Gives the trailer that follows it.</summary>
    private static PdfValue? ReadTable(PdfLexer lexer, Dictionary<int, ObjectPlace> section)
    {
        while (lexer.NextInteger() is { } first && lexer.NextInteger() is { } count)
        {
            for (long index = 0; index < count && lexer.NextInteger() is { } at && lexer.NextInteger() is { } generation; index++)
            {
                // Some writers list a deleted object as being at the start of the file, and some count from 1.
                bool isInUse = lexer.Next() is KeywordToken { Value: "n" } && at > 0;
                first -= (first, index, generation, isInUse) is (1, 0, ushort.MaxValue, false) && count > 1 ? 1 : 0;
                section[int.CreateSaturating(first + index)] = isInUse ? new ObjectPlace(at) : ObjectPlace.Free;
            }
        }

        return lexer.NextIs("trailer") && lexer.Next() is DictionaryToken trailer ? new PdfValue(trailer) : null;
    }

    private static PdfValue? ReadStream(IndirectObject? stream, Func<IndirectObject, byte[]> inflate, Dictionary<int, ObjectPlace> section)
    {
        var trailer = new PdfValue(stream?.Token);
        int[] widths = Array.ConvertAll(trailer["W"].Numbers, int.CreateSaturating);
        if (stream is not { IsStream: true } || widths is not [>= 0 and <= 8, > 0 and <= 8, >= 0 and <= 8])
        {
            return null;
        }

        double[][] runs = [.. (trailer["Index"].IsArray ? trailer["Index"].Numbers : [0, trailer["Size"].Number ?? 0]).Chunk(2)];
        if (runs.Sum(run => Math.Abs(run[^1])) > PdfLimits.Objects)
        {
            throw PdfLimits.Exceeded($"its table lists more objects than {PdfLimits.Objects}");
        }

        byte[] rows = inflate(stream);
        int at = 0, rowBytes = widths.Sum();
        foreach (double[] run in runs)
        {
            for (int index = 0; index < run[^1] && at + rowBytes <= rows.Length; index++, at += rowBytes)
            {
                long place = Field(at + widths[0], widths[1]);
                section[int.CreateSaturating(run[0] + index)] = (widths[0] == 0 ? 1 : Field(at, widths[0])) switch
                {
                    1 when place > 0 => new ObjectPlace(place),
                    2 when place > 0 => new ObjectPlace(0, int.CreateSaturating(place)),
                    _ => ObjectPlace.Free,
                };
            }
        }

        return trailer;

        long Field(int start, int width) => rows[start..(start + width)].Aggregate(0L, (value, next) => (value << 8) | next);
    }

    /// <summary>An update's table is still believed where it deletes an object. Gives the place to go on from.</summary>
    private long TakeTrailer(PdfBytes bytes, long at)
    {
        var lexer = new PdfLexer(bytes, at);
        Dictionary<int, ObjectPlace> section = [];
        if (!(lexer.NextIs("xref") || bytes.Has("trailer", at)) || ReadTable(lexer, section) is not { } trailer
            || lexer.SkipSpace() >= bytes.Length)
        {
            return at;
        }

        foreach (int number in section.Keys.Where(number => section[number] == ObjectPlace.Free && !trailer["Prev"].IsNull))
        {
            Places.Remove(number);
        }

        Take(trailer);
        return lexer.Position;
    }

    private long TakeObject(PdfBytes bytes, long at)
    {
        if (IndirectObject.At(bytes, at) is not { } found)
        {
            return at;
        }

        var value = new PdfValue(found.Token);
        Places[found.Reference.Number] = new ObjectPlace(at);
        EndsInObjects = true;
        int? length = found.IsStream ? found.Measure(bytes, value["Length"].Integer) : 0;
        switch (value["Type"].Name)
        {
            case "ObjStm":
                Containers.Add(new ObjectPlace(at, found.Reference.Number));
                break;
            case "XRef" when length is not null:
                Take(value);
                break;
            case "Catalog":
                Trailer ??= Tokens.Dictionary(("Root", found.Reference));
                break;
        }

        // A bracket that is left open may have swallowed the objects that follow.
        return found.IsStream ? found.End + length ?? bytes.Length : bytes.Find("obj", at, bytes.Length) ?? at;
    }

    private void Take(PdfValue trailer) => (Trailer, EndsInObjects) = (trailer["Root"].IsNull ? Trailer : trailer.Dictionary, false);
}
