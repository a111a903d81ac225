namespace ImageFilters.Cmdlets;

/// <summary>Takes pictures to arrays of bytes, one for each file that they would have become. It works in step with the pipeline.</summary>
internal sealed class ByteExport(Run run, ExportOptions options, IMessages messages, Action<byte[]> emit, CancellationToken stop)
{
    private readonly OpenResults<PagedArray> open = new(run.Ledger);

    public void Add(RasterImage image)
    {
        ImageFormat format = options.Format ?? TargetNamer.FormatOf(image)?.WrittenAs ?? ImageFormat.Png;
        LedgerEntry source = run.Ledger.Note(image, PageOutcome.Arrived);
        open.TakeFinished(source, onlyOthers: true).ForEach(Close);
        if (run.Combines || (TargetNamer.IsPageOfMany(image) && format.Can(FormatAbilities.Pages)))
        {
            Gather(source, image, format, pages => pages.Add(image));
            return;
        }

        (var result, WriteRequest request, byte[] content) = (new ExportResult(target: null), NewRequest(), []);
        result.Add(source, image);
        if (Attempt(source, result, () => content = Encode(format, image, request)))
        {
            Emit(result, request, content);
        }
    }

    public void Add(UnchangedDocument document)
    {
        if (options.Format?.Can(FormatAbilities.Document) == false)
        {
            document.Refuse(messages);
            return;
        }

        LedgerEntry source = run.Ledger.Enter(document.Origin);
        open.TakeFinished(source, onlyOthers: true).ForEach(Close);
        Gather(source, page: null, ImageFormat.Pdf, pages => pages.AddWithoutPictures(document.Content));
    }

    public void Finish() => open.Take(_ => true).ForEach(Close);

    /// <summary>The encoder of AVIF and JPEG XL works through a file in the temporary folder.</summary>
    private static byte[] Encode(ImageFormat format, RasterImage image, WriteRequest request)
    {
        try
        {
            return ImageWriter.Encode(format, [image], request).ToArray();
        }
        catch (IOException error)
        {
            throw new CommandException(CommandFault.WriteFailed, $"It cannot be encoded: {error.Message}", error);
        }
    }

    private WriteRequest NewRequest() => options.NewRequest() with { Combines = run.Combines, Cancellation = stop };

    private void Gather(LedgerEntry source, RasterImage? page, ImageFormat format, Action<PageWriter> write)
    {
        PagedArray array = open.Find(waiting => waiting.Result.Takes(source, page)) ?? open.Add(new PagedArray(format, NewRequest()));
        array.Result.Add(source, page);
        array.HasFailed = array.HasFailed || !Attempt(source, array.Result, () => write(array.Writer));
        open.TakeFinished(source).ForEach(Close);
        if (open.TakeOldestIfFull() is { } oldest)
        {
            Close(oldest);
        }
    }

    private void Close(PagedArray array)
    {
        if (array.HasFailed)
        {
            return;
        }

        Shortfall[] shortfalls = Shortfall.Of(array.Result, run.Ledger, isOnlyResult: true);
        if (shortfalls is [{ Cause: ShortfallCause.Failed } failed, ..])
        {
            messages.GiveUp(run.Ledger, array.Result, failed);
            return;
        }

        messages.TellOfShortfalls(array.Result, shortfalls);
        if (Attempt(array.Result.Sources[0], array.Result, array.Writer.Finish))
        {
            Emit(array.Result, array.Request, array.Content.ToArray());
        }
    }

    private bool Attempt(LedgerEntry source, ExportResult result, Action work)
    {
        bool succeeds = messages.Succeeds(source.Label, () => Background.Run(work, stop));
        if (!succeeds && source.Failure is { } failure)
        {
            run.Ledger.Fail(result, failure);
        }

        return succeeds;
    }

    private void Emit(ExportResult result, WriteRequest request, byte[] content)
    {
        result.Length = content.Length;
        result.AddEncoding(request);
        run.Ledger.Complete(result);
        messages.TellOfEncoding(result.Sources[0].Label, result.Subject, request);
        emit(content);
    }

    private sealed class PagedArray(WriteRequest request, MemoryStream content, ImageFormat format) : IOpenResult
    {
        public PagedArray(ImageFormat format, WriteRequest request)
            : this(request, new MemoryStream(), format)
        {
        }

        public ExportResult Result { get; } = new(target: null) { IsCombined = request.Combines };

        public MemoryStream Content { get; } = content;

        public WriteRequest Request { get; } = request;

        public PageWriter Writer { get; } = format.BeginPages(content, request);

        public bool HasFailed { get; set; }
    }
}
