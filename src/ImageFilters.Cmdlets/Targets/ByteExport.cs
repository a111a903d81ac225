namespace ImageFilters.Cmdlets;

/// <summary>Takes pictures to arrays of bytes, one for each file that they would have become. It works in step with the pipeline.</summary>
internal sealed class ByteExport(Run run, ExportOptions options, IMessages messages, Action<byte[]> emit, CancellationToken stop) : IDisposable
{
    private const string Target = "The array";

    private OpenFile? open;

    public void Add(RasterImage image)
    {
        ImageFormat format = options.Format ?? TargetNamer.FormatOf(image)?.WrittenAs ?? ImageFormat.Png;
        if (open?.Pages.Accepts(image) == false)
        {
            Finish();
        }

        if (options.Combines || (PageGroup.HasCompany(image) && format.Can(FormatAbilities.Pages)))
        {
            AddPage(open ??= new OpenFile(format, NewRequest()), image);
            return;
        }

        WriteRequest request = NewRequest();
        byte[] content = [];
        if (messages.Succeeds(Errors.NameOf(image), () => content = Background.Run(() => Encode(format, image, request), stop)))
        {
            Emit(Errors.NameOf(image), ResultFacts.Of(image), request, content);
        }
    }

    public void Finish()
    {
        using OpenFile? file = open;
        open = null;
        if (file is { HasFailed: false, Pages: var pages }
            && pages.Close(messages, Target)
            && messages.Succeeds(pages.Source, () => Background.Run(file.Writer.Finish, stop)))
        {
            Emit(pages.Source, pages.Facts, file.Request, file.Content.ToArray());
        }
    }

    public void Dispose() => open?.Dispose();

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

    private WriteRequest NewRequest() => options.NewRequest() with { Combines = options.Combines, Cancellation = stop };

    private void AddPage(OpenFile file, RasterImage page)
    {
        file.Pages.Add(page);
        file.HasFailed = file.HasFailed || !messages.Succeeds(Errors.NameOf(page), () => Background.Run(() => file.Writer.Add(page), stop));
        if (file.Pages.IsOver(run))
        {
            Finish();
        }
    }

    private void Emit(string source, ResultFacts facts, WriteRequest request, byte[] content)
    {
        messages.TellOfEncoding(source, Target, request);
        run.Tally.CountWritten(facts, content.Length);
        emit(content);
    }

    private sealed class OpenFile : IDisposable
    {
        public OpenFile(ImageFormat format, WriteRequest request) =>
            (Pages, Request, Writer) = (new Gathering(request.Combines), request, format.BeginPages(Content, request));

        public MemoryStream Content { get; } = new();

        public Gathering Pages { get; }

        public WriteRequest Request { get; }

        public PageWriter Writer { get; }

        public bool HasFailed { get; set; }

        public void Dispose() => Content.Dispose();
    }
}
