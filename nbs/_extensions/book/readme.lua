-- For `nbdev-readme`. The front page carries the README's text in a block that HTML leaves out.
function Pandoc(document)
  if not quarto.doc.is_format("gfm") then return nil end
  local blocks = document.blocks:filter(function(block)
    return block.t == "RawBlock" and block.format == "gfm"
  end)
  return pandoc.Pandoc(blocks)
end
