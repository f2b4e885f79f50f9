import { lazy } from '../runtime/libraries.js';

// highlight.js knows a language's other names only once it is loaded, and loading them all takes longer than most
// builds. A test keeps this list in step. It also lends near relatives to some languages that have no grammar.
const ALIASES = `
  actionscript:as angelscript:asc apache:apacheconf applescript:osascript arduino:ino armasm:arm asciidoc:adoc
  autohotkey:ahk axapta:x++ bash:sh,zsh,ksh,shell-script brainfuck:bf c:h capnproto:capnp clean:icl,dcl clojure:clj,edn
  cmake:cmake.in coffeescript:coffee,cson,iced cos:cls cpp:cc,c++,h++,hpp,hh,hxx,cxx crmsh:crm,pcmk crystal:cr
  csharp:cs,c# delphi:dpr,dfm,pas,pascal diff:patch django:jinja,liquid,jinja2,j2,njk,nunjucks,tera dns:bind,zone
  dockerfile:docker,containerfile dos:bat,batch,cmd dust:dst elixir:ex,exs erlang:erl excel:xlsx,xls fortran:f90,f95
  freedesktop:desktop,systemd fsharp:fs,f# gams:gms gauss:gss gcode:nc gherkin:feature go:golang graphql:gql
  handlebars:hbs,html.hbs,html.handlebars,htmlbars,mustache haskell:hs haxe:hx http:https hy:hylang
  inform7:i7 ini:toml,cfg,editorconfig,gitconfig java:jsp javascript:js,jsx,mjs,cjs jboss-cli:wildfly-cli
  json:jsonc,json5,jsonl,ndjson,geojson,webmanifest julia-repl:jldoctest kotlin:kt,kts,ktm,ktx lasso:lassoscript
  latex:tex lisp:elisp,emacs-lisp livescript:ls lua:pluto makefile:mk,mak,make markdown:md,mkdown,mkd
  mathematica:mma,wl mercury:m,moo mipsasm:mips moonscript:moon nestedtext:nt nginx:nginxconf nix:nixos
  objectivec:mm,objc,obj-c,obj-c++,objective-c++ openscad:scad perl:pl,pm pf:pf.conf pgsql:postgres,postgresql
  powershell:pwsh,ps,ps1 processing:pde properties:env,dotenv protobuf:proto puppet:pp purebasic:pb,pbi
  python:py,gyp,ipython,python3,py3 python-repl:pycon q:k,kdb qml:qt reasonml:re roboconf:graph,instances
  routeros:mikrotik ruby:rb,gemspec,podspec,thor,irb rust:rs scheme:scm scilab:sci
  shell:console,shellsession,shell-session,sh-session,terminal smalltalk:st sml:ml sql:mysql,sqlite stan:stanfuncs
  stata:do,ado step21:p21,step,stp stylus:styl tcl:tk twig:craftcms typescript:ts,tsx,mts,cts vbnet:vb vbscript:vbs
  verilog:v,sv,svh vim:viml x86asm:nasm xl:tao xml:html,xhtml,rss,atom,xjb,xsd,xsl,plist,wsf,svg,htm,vue,svelte,xslt
  xquery:xpath,xq,xqm yaml:yml zephir:zep`;

const grammars = lazy(() => {
  const entries = ALIASES.trim()
    .split(/\s+/)
    .map((entry) => entry.split(/[:,]/) as [string, ...string[]]);
  return new Map(entries.flatMap(([grammar, ...aliases]) => aliases.map((alias) => [alias, grammar] as const)));
});

/** The name of the grammar file for a language named in lower case, if there is such a file. */
export const grammarName = (language: string): string => grammars().get(language) ?? language;
